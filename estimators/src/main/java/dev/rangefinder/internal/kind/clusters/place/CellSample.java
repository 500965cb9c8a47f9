package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Booleans;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.io.Coder;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of each cell, as codes.
 *
 * @param taken how many rows each cell has here, unsigned; empty if nothing is sampled
 * @param size their sum
 * @param codes by attribute, then by row; empty for an attribute that is not sampled
 */
record CellSample(byte[] taken, int size, byte[][] codes) {
  /** Rates are in sixteenths of an octave, and this one takes every row. */
  static final int MAX_RATE = 640;

  /** The rate at which a cell of n rows gives n^¾ of them. */
  private static final int RATE_OF_ONE = 512;

  private static final double RATES_PER_OCTAVE = 16;

  /** A cell's count of sampled rows is kept in one byte. */
  private static final int MAX_QUOTA = 255;

  /** Says how many rows to take from each cell: a larger share of those that have few. */
  static int[] quotas(Cells cells, int rate) {
    int[] quotas = new int[cells.size()];
    double factor = rate == 0 ? 0 : StrictMath.pow(2, (rate - RATE_OF_ONE) / RATES_PER_OCTAVE);
    double carry = 0.5;
    for (int cell = 0; cell < quotas.length; cell++) {
      double rows = cells.rows(cell);
      double most = Math.min(rows, MAX_QUOTA);
      carry += Math.min(most, factor * Math.sqrt(rows * Math.sqrt(rows)));
      quotas[cell] = (int) Math.min(most, carry);
      carry -= quotas[cell];
    }
    return quotas;
  }

  /** Makes room for the codes of so many rows of each cell. */
  static CellSample blank(byte[] taken, boolean[] isSampled, DecodeLimit limit) {
    long size = IntStream.range(0, taken.length).mapToLong(cell -> taken[cell] & 0xFF).sum();
    limit.spendItems(size * Math.max(1, Booleans.countTrue(isSampled)));
    byte[][] codes = new byte[isSampled.length][];
    Arrays.setAll(codes, i -> new byte[isSampled[i] ? (int) size : 0]);
    return new CellSample(taken, (int) size, codes);
  }

  /** Sums a value of each sampled row over each of so many cells. */
  double[] byCell(double[] byRow, int cells) {
    double[] sums = new double[cells];
    for (int cell = 0, row = 0; cell < taken.length; cell++) {
      for (int end = row + (taken[cell] & 0xFF); row < end; row++) {
        sums[cell] += byRow[row];
      }
    }
    return sums;
  }

  /** Where each cell's rows start, and where the last cell's end. */
  int[] starts() {
    int[] starts = new int[taken.length + 1];
    for (int cell = 0; cell < taken.length; cell++) {
      starts[cell + 1] = starts[cell] + (taken[cell] & 0xFF);
    }
    return starts;
  }

  /**
   * Writes a sample, or reads one if {@code known} is null: the rate, how far each cell falls short
   * of its quota, and each attribute's codes, which are predicted from the row before.
   */
  static CellSample code(
      Coder coder,
      DecodeLimit limit,
      Cells cells,
      List<Attribute> attributes,
      boolean[] isSampled,
      int rate,
      @Nullable CellSample known) {
    int coded = (int) coder.between(rate, 0, MAX_RATE, new int[16], 0);
    byte[] taken = new byte[coded == 0 ? 0 : cells.size()];
    int[] quotas = quotas(cells, coded);
    int[] contexts = new int[64];
    for (int cell = 0; cell < taken.length; cell++) {
      if (quotas[cell] > 0) {
        int shortfall =
            coder.unsigned(
                known == null ? 0 : quotas[cell] - (known.taken[cell] & 0xFF), contexts, 0);
        checkArgument(shortfall <= quotas[cell], "a sample's size is out of range");
        taken[cell] = (byte) (quotas[cell] - shortfall);
      }
    }
    CellSample blank = blank(taken, isSampled, limit);
    CellSample sample = known == null ? blank : known;
    for (int i = 0; i < attributes.size(); i++) {
      codeColumn(coder, attributes.get(i), sample.codes[i]);
    }
    return sample;
  }

  private static void codeColumn(Coder coder, Attribute attribute, byte[] codes) {
    int size = attribute.shares().length;
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
    int[] repeatContexts = new int[2 * 256];
    int[] contexts = new int[8 << bits];
    int last = 0;
    boolean repeated = false;
    for (int row = 0; row < codes.length; row++) {
      int code = codes[row] & 0xFF;
      repeated = coder.bit(code == last, repeatContexts, 2 * last + (repeated ? 1 : 0));
      if (!repeated) {
        last =
            coder.symbol(
                code, bits, contexts, attribute.isOrdered() ? (8 * last / size) << bits : 0);
        checkArgument(last < size, "a code is out of range");
      }
      codes[row] = (byte) last;
    }
  }
}
