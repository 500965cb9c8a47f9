package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.spill.RowBuffer;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.List;
import java.util.Map;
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
  private final Input streamedInput;
  private final Holding holding;
  private final RowBuffer recorded;
  private @Nullable RowSource pass;
  private boolean isFirstPass = true;
  private boolean isDone;
  private int position;

  JoinedRows(JoinMatcher matcher, HeldBlocks blocks, Input streamedInput, Holding holding) {
    this.matcher = matcher;
    this.blocks = blocks;
    this.streamedInput = streamedInput;
    this.holding = holding;
    this.recorded = new RowBuffer(holding.bufferBytes());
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
    return row;
  }

  private void startPass() {
    List<Object[]> block = isFirstPass ? firstBlock() : blocks.next();
    if (isFirstPass && block.isEmpty() && !matcher.hasRowsWithout(true)) {
      isDone = true;
    } else if (!isDone) {
      matcher.startBlock(block);
      position = 0;
      pass = isFirstPass ? streamedInput.open(parameters()) : recorded.read();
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
    try (RowSource rows = streamedInput.open(parameters())) {
      return rows.next() == null;
    } catch (RuntimeException e) {
      if (!e.equals(earlier)) {
        earlier.addSuppressed(e);
      }
      return false;
    }
  }

  private Map<String, Object> parameters() {
    Holding.ExtentParameter parameter = holding.extent();
    if (parameter == null) {
      return Map.of();
    }
    Envelope extent = blocks.isAtEnd() ? matcher.extent().orElse(EVERYWHERE) : EVERYWHERE;
    return Map.of(parameter.name(), parameter.value().apply(extent));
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
