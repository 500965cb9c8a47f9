package dev.rangefinder.calcite.internal.exec.join;

import com.google.common.math.LongMath;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.spill.RowBuffer;
import dev.rangefinder.calcite.internal.exec.spill.RowSizes;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a join's held input once, in blocks that fit its memory. */
final class HeldBlocks implements AutoCloseable {
  /** Under a LIMIT the first block is small, since it may be all that is needed. */
  private static final long FIRST_BYTES = 256 * 1024;

  /** Each block costs a pass over the other input, so they grow quickly. */
  private static final int GROWTH = 16;

  private final OperatorInput input;
  private final BuildSide buildSide;
  private final Supplier<RowSizes> newSizes;
  private final boolean sharesPool;
  private long blockBytes;
  private @Nullable RowSource rows;
  private boolean isAtEnd;

  /** With {@code sharesPool} the input is closed before the first block is handed out. */
  HeldBlocks(
      OperatorInput input,
      BuildSide buildSide,
      Supplier<RowSizes> newSizes,
      boolean startsSmall,
      boolean sharesPool) {
    this.newSizes = newSizes;
    this.input = input;
    this.buildSide = buildSide;
    this.sharesPool = sharesPool;
    this.blockBytes = Math.min(buildSide.blockBytes(), startsSmall ? FIRST_BYTES : Long.MAX_VALUE);
  }

  /** The next block, which has at least one row unless it is the last. */
  List<Object[]> next() {
    boolean isFirst = rows == null;
    if (rows == null) {
      rows = input.open();
    }
    List<Object[]> block = new ArrayList<>();
    RowSizes sizes = newSizes.get();
    for (long bytes = 0; bytes <= blockBytes; ) {
      Object[] row = rows.next();
      if (row == null) {
        isAtEnd = true;
        return block;
      }
      block.add(row);
      bytes += sizes.add(row);
    }
    blockBytes = Math.min(buildSide.blockBytes(), LongMath.saturatedMultiply(blockBytes, GROWTH));
    if (isFirst && sharesPool) {
      // A join that kept one connection while it waited for another could wait for ever.
      rows = RowBuffer.drain(rows, buildSide.bufferBytes());
    }
    return block;
  }

  /** Whether the latest block was the last. */
  boolean isAtEnd() {
    return isAtEnd;
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
  }
}
