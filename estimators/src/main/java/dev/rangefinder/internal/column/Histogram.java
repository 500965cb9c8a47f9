package dev.rangefinder.internal.column;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Tight, disjoint bins of positions. A bin is taken to hold its distinct values equally often and
 * evenly spaced, so a closed range inside it holds at least one value's rows.
 *
 * @param counts the sampled rows in each bin
 */
record Histogram(double[] lows, double[] highs, int[] counts, float[] distinct)
    implements Serializable {
  static final Histogram EMPTY =
      new Histogram(new double[0], new double[0], new int[0], new float[0]);

  int size() {
    return lows.length;
  }

  /** The first bin that does not end below a position, or {@link #size}. */
  int firstReaching(double position) {
    int found = Arrays.binarySearch(highs, position);
    return found >= 0 ? found : -found - 1;
  }

  /** The share of a bin's rows that lie in a span. */
  double coverage(int bin, PositionScale.Span span) {
    return Math.max(
        0, below(bin, span.high(), !span.highOpen()) - below(bin, span.low(), span.lowOpen()));
  }

  /** The share of a bin's rows that lie below a position, or at it too. */
  double below(int bin, double position, boolean inclusive) {
    if (position < lows[bin]) {
      return 0;
    } else if (position > highs[bin]) {
      return 1;
    } else if (lows[bin] == highs[bin]) {
      // Long texts that start alike share a position, and equality picks one of them.
      return inclusive ? 1.0 / distinct[bin] : 0;
    }
    double one = 1.0 / distinct[bin];
    return (1 - one) * fraction(lows[bin], position, highs[bin]) + (inclusive ? one : 0);
  }

  /** How far {@code position} is from {@code low} to {@code high}, halved so as not to overflow. */
  static double fraction(double low, double position, double high) {
    double width = high / 2 - low / 2;
    return width > 0 ? (position / 2 - low / 2) / width : 0.5;
  }

  void write(ByteWriter out, boolean isWhole) {
    out.writeUnsigned(size());
    double previous = 0;
    for (int bin = 0; bin < size(); bin++) {
      boolean isSingle = lows[bin] == highs[bin] && distinct[bin] == 1;
      out.writeUnsigned(2L * counts[bin] + (isSingle ? 0 : 1));
      writePosition(out, lows[bin], previous, isWhole);
      if (!isSingle) {
        writePosition(out, highs[bin], lows[bin], isWhole);
        out.writeUnsigned((long) distinct[bin]);
      }
      previous = highs[bin];
    }
  }

  private static void writePosition(
      ByteWriter out, double position, double previous, boolean isWhole) {
    if (isWhole) {
      out.writeSigned((long) position - (long) previous);
    } else {
      out.writeDecimal(position);
    }
  }

  /** Whether positions may be stored as steps from one to the next. */
  boolean isWhole() {
    return DoubleStream.concat(Arrays.stream(lows), Arrays.stream(highs))
        .allMatch(position -> position == Math.rint(position) && Math.abs(position) < 0x1p53);
  }

  static Histogram read(ByteReader in, boolean isWhole) {
    int size = in.readLength();
    if (size == 0) {
      return EMPTY;
    }
    Histogram bins =
        new Histogram(new double[size], new double[size], new int[size], new float[size]);
    double previous = 0;
    for (int bin = 0; bin < size; bin++) {
      long head = in.readAtMost(Integer.MAX_VALUE);
      boolean isSingle = head % 2 == 0;
      double low = readPosition(in, previous, isWhole);
      double high = isSingle ? low : readPosition(in, low, isWhole);
      bins.counts[bin] = (int) (head / 2);
      bins.distinct[bin] = isSingle ? 1 : (float) in.readAtMost(Long.MAX_VALUE);
      checkArgument(
          (bin == 0 || previous < low)
              && low <= high
              && Double.isFinite(low)
              && Double.isFinite(high)
              && bins.counts[bin] > 0
              && bins.distinct[bin] >= 1,
          "a histogram's bins are out of order or empty");
      bins.lows[bin] = low;
      bins.highs[bin] = high;
      previous = high;
    }
    return bins;
  }

  private static double readPosition(ByteReader in, double previous, boolean isWhole) {
    return isWhole ? (double) ((long) previous + in.readSigned()) : in.readDecimal();
  }
}
