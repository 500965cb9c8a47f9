package dev.rangefinder.calcite.internal.exec.join;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Which input a join holds in memory and indexes, and within what limits. The other is streamed.
 *
 * @param isLeft whether that input is the left one
 * @param memory the bytes that the join may use
 * @param isUnderLimit whether a few of its rows may be all that is wanted
 * @param keepsOrder whether its rows must keep the order of the streamed ones, which blocks lose
 * @param extent where the extent of the held rows is to go; null if nowhere
 */
public record BuildSide(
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
  public static BuildSide of(boolean isLeft) {
    return new BuildSide(isLeft, Long.MAX_VALUE, false, false, null);
  }

  /** Holds all of the right input, so that the rows come in the order of the left. */
  public static BuildSide inOrder() {
    return new BuildSide(false, Long.MAX_VALUE, false, true, null);
  }

  /** The same, within a limit on memory. */
  public BuildSide within(long bytes, boolean underLimit) {
    return keepsOrder ? this : new BuildSide(isLeft, bytes, underLimit, false, extent);
  }

  /** The same, giving the streamed input the extent of the held rows. */
  public BuildSide giving(ExtentParameter parameter) {
    return new BuildSide(isLeft, memory, isUnderLimit, keepsOrder, parameter);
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
