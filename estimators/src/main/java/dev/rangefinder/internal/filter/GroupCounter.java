package dev.rangefinder.internal.filter;

import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.survey.Hashes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the distinct combinations of some keys among a table's filtered rows. The sampled rows
 * show how fast new ones still turn up; a Pitman-Yor process says how that rate falls over the
 * rest.
 */
public final class GroupCounter {
  /** The discounts that are tried: from groups of one size, to a few large ones and a long tail. */
  private static final double LEAST_DISCOUNT = -16;

  private static final double MOST_DISCOUNT = 0.999;

  /** Most real columns have about this discount. */
  private static final double USUAL_DISCOUNT = 0.4;

  /** The discount that a sample shows counts for as much as the usual one at this many triples. */
  private static final double TRUSTED_TRIPLES = 20;

  private static final int HALVINGS = 30;

  private final FilteredRows filtered;
  private final RowSample sample;
  private final List<RowExpression> keys;

  /** Takes keys on table 0, all of whose columns the sample holds. */
  public GroupCounter(FilteredRows filtered, List<RowExpression> keys) {
    this.filtered = filtered;
    this.sample = filtered.table().sample();
    this.keys = keys;
  }

  /**
   * Returns the groups among so many of the filtered rows, unless the keys take too long to
   * compute.
   */
  public OptionalDouble groups(double rows) {
    long[] hashes = new long[sample.uniformRows()];
    for (RowExpression key : keys) {
      if (!mixInto(hashes, key)) {
        return OptionalDouble.empty();
      }
    }
    double[] passing = filtered.passing();
    long[] passed =
        IntStream.range(0, hashes.length)
            .filter(row -> passing[row] > 0)
            .mapToLong(row -> hashes[row])
            .toArray();
    boolean isAll =
        hashes.length >= filtered.table().rowCount()
            && rows >= filtered.rows()
            && Arrays.stream(passing).allMatch(chance -> chance == 0 || chance == 1);
    if (isAll || rows <= passed.length) {
      return OptionalDouble.of(Frequencies.of(passed, isAll ? passed.length : rows).distinct);
    }
    Frequencies whole = Frequencies.of(hashes, hashes.length);
    double discount = discount(whole);
    // Rows picked at random have at least as many groups as rows that have a condition in common.
    double atRandom =
        rows <= hashes.length
            ? Frequencies.of(hashes, rows).distinct
            : whole.extrapolate(rows, discount);
    Frequencies own = Frequencies.of(passed, passed.length);
    // Until some rows repeat, the passing ones say little.
    double repeats = own.rows - own.distinct;
    double weight =
        own.rows == 0 ? 0 : (repeats + Math.min(1, Math.pow(own.rows, 2) / rows)) / (repeats + 1);
    return OptionalDouble.of(
        Math.max(
            own.distinct,
            Math.pow(own.extrapolate(rows, discount), weight) * Math.pow(atRandom, 1 - weight)));
  }

  private boolean mixInto(long[] hashes, RowExpression key) {
    if (key instanceof TableColumn plain) {
      int[] codes = sample.column(plain.column()).codes();
      Arrays.setAll(hashes, row -> Hashes.mix(hashes[row] + codes[row] + 2));
      return true;
    }
    IntFunction<@Nullable Object[]> reader = sample.reader(key.columnsOf(0));
    TimeLimit time = new TimeLimit();
    for (int row = 0; row < hashes.length && !time.isOver(); row++) {
      Object value = key.valueIn(new @Nullable Object[][] {reader.apply(row)});
      hashes[row] =
          Hashes.mix(hashes[row] + 1 + (value == null ? Long.MIN_VALUE : KeyHashes.of(value)));
    }
    return !time.isOver();
  }

  /** A key whose distinct count is known gives the discount that would have predicted it. */
  private double discount(Frequencies whole) {
    TableSummary table = filtered.table();
    TableColumn anchor =
        keys.stream()
            .filter(TableColumn.class::isInstance)
            .map(TableColumn.class::cast)
            .max(Comparator.comparingDouble(key -> table.column(key.column()).distinctCount()))
            .orElse(null);
    if (anchor == null) {
      return whole.discount();
    }
    ColumnSummary column = table.column(anchor.column());
    long[] hashes = new long[sample.uniformRows()];
    mixInto(hashes, anchor);
    Frequencies alone = Frequencies.of(hashes, hashes.length);
    double known = column.distinctCount() + (column.nullShare() > 0 ? 1 : 0);
    double low = LEAST_DISCOUNT;
    double high = MOST_DISCOUNT;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (alone.extrapolate((double) table.base().rowCount(), middle) < known) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // The anchor speaks for the combinations as far as it is what makes them new.
    double weight = whole.singles == 0 ? 1 : Math.min(1, alone.singles / whole.singles);
    return weight * Math.max(weight < 1 ? -1 : low, low) + (1 - weight) * whole.discount();
  }

  /** How many groups some rows have, and how many of those have one, two and three rows. */
  private record Frequencies(
      double rows, double distinct, double singles, double doubles, double triples) {
    static Frequencies of(long[] hashes, double first) {
      long[] sorted = Arrays.copyOf(hashes, (int) Math.min(hashes.length, Math.ceil(first)));
      Arrays.sort(sorted);
      int[] groups = new int[5];
      for (int from = 0, to = 1; from < sorted.length; to++) {
        if (to == sorted.length || sorted[to] != sorted[from]) {
          groups[Math.min(4, to - from)]++;
          from = to;
        }
      }
      return new Frequencies(
          sorted.length, Arrays.stream(groups).sum(), groups[1], groups[2], groups[3]);
    }

    double discount() {
      double ratio = 3 * triples * singles / (2 * doubles * (doubles + 1));
      double shown = ratio > 1 ? Math.max(-1, 1 - 1 / (ratio - 1)) : -1;
      return (triples * shown + TRUSTED_TRIPLES * USUAL_DISCOUNT) / (triples + TRUSTED_TRIPLES);
    }

    /**
     * New groups turn up in singles / rows of the rows (Good and Turing), and then ever less often.
     */
    double extrapolate(double allRows, double discount) {
      if (singles == 0) {
        return distinct;
      }
      double scale = (1 - discount) * rows * singles / (2 * doubles + 1);
      double growth = Math.log1p((allRows - rows) / scale);
      return distinct
          + singles
              / rows
              * scale
              * (discount == 0 ? growth : Math.expm1(discount * growth) / discount);
    }
  }
}
