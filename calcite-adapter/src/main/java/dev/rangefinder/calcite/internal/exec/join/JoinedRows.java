package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.bridge.Sieve;
import dev.rangefinder.calcite.internal.exec.index.OccupancyGrid;
import dev.rangefinder.calcite.internal.exec.spill.RowBuffer;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Runs a join as one pass over the streamed rows for each block of held ones. Each input is read
 * only once: if there is a second block, the first pass records the streamed rows for it.
 */
final class JoinedRows implements RowSource {
  private static final Envelope EVERYWHERE =
      new Envelope(
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY);

  private final JoinMatcher matcher;
  private final HeldBlocks blocks;
  private final OperatorInput streamedInput;
  private final OptionalInt narrowable;
  private final BuildSide buildSide;
  private final RowBuffer recorded;
  private @Nullable RowSource pass;
  private boolean isFirstPass = true;
  private boolean isDone;
  private int position;

  JoinedRows(
      JoinMatcher matcher,
      HeldBlocks blocks,
      OperatorInput streamedInput,
      OptionalInt narrowable,
      BuildSide buildSide) {
    this.narrowable = narrowable;
    this.matcher = matcher;
    this.blocks = blocks;
    this.streamedInput = streamedInput;
    this.buildSide = buildSide;
    this.recorded = new RowBuffer(buildSide.bufferBytes());
  }

  @Override
  public Object @Nullable [] next() {
    Object[] row = matcher.poll();
    while (row == null && !isDone) {
      if (pass == null) {
        startPass();
      } else {
        advance(pass);
      }
      row = matcher.poll();
    }
    if (row == null) {
      close();
    }
    return row;
  }

  private void startPass() {
    List<Object[]> block = isFirstPass ? firstBlock() : blocks.next();
    if (isFirstPass && block.isEmpty() && !matcher.hasRowsWithout(true)) {
      isDone = true;
    } else if (!isDone) {
      matcher.startBlock(block);
      position = 0;
      pass =
          isFirstPass
              ? openStream(blocks.isAtEnd() ? matcher.coverage().orElse(null) : null)
              : recorded.read();
    }
  }

  /** A nested loop never reads its inner input if the outer is empty, and so never fails on it. */
  private List<Object[]> firstBlock() {
    try {
      return blocks.next();
    } catch (RuntimeException e) {
      blocks.close();
      if (matcher.hasRowsWithout(false) || !isStreamedInputEmpty(e)) {
        throw e;
      }
      isDone = true;
      return List.of();
    }
  }

  private boolean isStreamedInputEmpty(RuntimeException earlier) {
    try (RowSource rows = openStream(null)) {
      return rows.next() == null;
    } catch (RuntimeException e) {
      if (!e.equals(earlier)) {
        earlier.addSuppressed(e);
      }
      return false;
    }
  }

  /** Tells the streamed input where its partners are, if that is known. */
  private RowSource openStream(@Nullable OccupancyGrid coverage) {
    BuildSide.ExtentParameter parameter = buildSide.extent();
    Envelope extent = coverage == null ? EVERYWHERE : coverage.extent();
    return streamedInput.open(
        parameter == null ? Map.of() : Map.of(parameter.name(), parameter.value().apply(extent)),
        coverage == null || narrowable.isEmpty()
            ? List.of()
            : List.of(new Sieve(narrowable.getAsInt(), coverage::mayMeet)));
  }

  private void advance(RowSource rows) {
    Object[] row = rows.next();
    boolean isOnlyPass = isFirstPass && blocks.isAtEnd();
    if (row == null) {
      matcher.endBlock();
      isDone = blocks.isAtEnd() || (position == 0 && !matcher.hasRowsWithout(false));
      isFirstPass = false;
      pass = null;
    } else if (isOnlyPass) {
      matcher.match(row, 0, true);
    } else {
      if (isFirstPass) {
        recorded.add(row);
      }
      matcher.match(row, position, blocks.isAtEnd());
      position = Math.incrementExact(position);
    }
  }

  @Override
  public void close() {
    try (blocks;
        recorded) {
      if (pass != null) {
        pass.close();
      }
    }
  }
}
