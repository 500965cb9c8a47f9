package dev.rangefinder.calcite.internal.exec;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * How a join holds the rows of one input.
 *
 * @param isLeft whether that input is the left one
 * @param memory the bytes that the join may use
 * @param isUnderLimit whether a few of its rows may be all that is wanted
 * @param keepsOrder whether its rows must keep the order of the streamed ones, which blocks lose
 * @param extent where the extent of the held rows is to go; null if nowhere
 */
public record Holding(
    boolean isLeft,
    long memory,
    boolean isUnderLimit,
    boolean keepsOrder,
    @Nullable ExtentParameter extent) {
  /**
   * A parameter of the streamed input, by which it leaves out the rows that cannot have a partner.
   *
   * @param name its name in the context of a run
   * @param value gives its value for a box, which is infinite if any row may have a partner
   */
  public record ExtentParameter(String name, Function<Envelope, Object> value) {}

  /** Holds one input, so far with no limit. */
  public static Holding of(boolean isLeft) {
    return new Holding(isLeft, Long.MAX_VALUE, false, false, null);
  }

  /** Holds all of the right input, so that the rows come in the order of the left. */
  public static Holding inOrder() {
    return new Holding(false, Long.MAX_VALUE, false, true, null);
  }

  /** The same, within a limit on memory. */
  public Holding within(long bytes, boolean underLimit) {
    return keepsOrder ? this : new Holding(isLeft, bytes, underLimit, false, extent);
  }

  /** The same, giving the streamed input the extent of the held rows. */
  public Holding giving(ExtentParameter parameter) {
    return new Holding(isLeft, memory, isUnderLimit, keepsOrder, parameter);
  }

  /** The bytes for a block of held rows and its index. */
  long blockBytes() {
    return memory / 2;
  }

  /** The bytes for the searches that are remembered. */
  long searchBytes() {
    return memory / 4;
  }

  /** The bytes for the rows of each input that wait for a later block. */
  long bufferBytes() {
    return memory / 8;
  }
}
