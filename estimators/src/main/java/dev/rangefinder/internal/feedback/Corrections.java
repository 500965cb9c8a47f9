package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.Column;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What executed queries have shown about a table, beyond what its synopses say. Immutable.
 *
 * <p>There are three layers, from coarse to fine. {@link Growth} scales the synopses when the table
 * has grown or shrunk. An {@link Overlay} replaces their counts in the parts of a few columns'
 * space where they were wrong, and so serves queries that have not been seen. {@link KnownSizes}
 * remembers the size of any other query that was misjudged, joins included.
 *
 * <p>A remembered size stands alone, so an estimate may fall a little as its region grows.
 */
public final class Corrections {
  /** An analysis leaves one part in so many of the budget free for corrections. */
  private static final int BUDGET_DIVISOR = 32;

  /** An estimate is wrong if it is off by this share and by a row. */
  private static final double TOLERANCE = 0.1;

  private static final int MAX_OVERLAYS = 4;

  /** More would slow estimates down. */
  private static final int MAX_BYTES = 16 * 1024;

  /** The most that the growth and the lengths of the lists take. */
  private static final int HEAD_BYTES = 24;

  private final List<Column> table;
  private final Growth growth;
  private final List<Overlay> overlays;
  private final KnownSizes sizes;

  private Corrections(List<Column> table, Growth growth, List<Overlay> overlays, KnownSizes sizes) {
    this.table = table;
    this.growth = growth;
    this.overlays = overlays;
    this.sizes = sizes;
  }

  /** No corrections, for a table of so many rows. */
  public static Corrections none(List<Column> table, long rows) {
    return new Corrections(table, Growth.none(rows), List.of(), KnownSizes.NONE);
  }

  /** The bytes of a budget that synopses must leave free. */
  public static int reserve(int budget) {
    return Math.min(MAX_BYTES, budget / BUDGET_DIVISOR);
  }

  /** The rows that the table is now known to have. */
  public long rowCount() {
    return growth.rows();
  }

  /** The factor on what the synopses say. */
  public double scale() {
    return growth.scale();
  }

  /**
   * Corrects an estimate.
   *
   * @param region a simplified region
   * @param synopses gives uncorrected rows for any region
   */
  public Estimate correct(Region region, Estimate estimate, ToDoubleFunction<Region> synopses) {
    double all = (double) rowCount();
    double scaled = Math.min(all, estimate.rows() * scale());
    if (region.equals(Region.all())) {
      return new Estimate(all, estimate.source());
    }
    OptionalDouble known = hasSizes() ? sizeOf(Fingerprints.of(region)) : OptionalDouble.empty();
    double rows = Math.min(all, known.orElseGet(() -> overlaid(region, scaled, synopses)));
    return rows == scaled && known.isEmpty()
        ? new Estimate(scaled, estimate.source())
        : new Estimate(rows, estimate.source() + " + feedback");
  }

  /** Whether the size of any query is remembered. */
  public boolean hasSizes() {
    return sizes.size() > 0;
  }

  /** The size of a query that was remembered. */
  public OptionalDouble sizeOf(long fingerprint) {
    return sizes.get(fingerprint);
  }

  private double overlaid(Region region, double rows, ToDoubleFunction<Region> synopses) {
    Overlay best =
        overlays.stream()
            .filter(overlay -> Footprint.of(region, overlay.axes()).isPresent())
            .max(Comparator.comparingInt(overlay -> overlay.axes().dimensions()))
            .orElse(null);
    if (best == null) {
      return rows;
    }
    ToDoubleFunction<Region> scaled = scaled(synopses);
    Footprint footprint = Footprint.of(region, best.axes()).orElseThrow();
    double before = scaled.applyAsDouble(footprint.region());
    double after = best.rows(footprint, scaled);
    if (after <= before) {
      return after == before ? rows : rows * after / before;
    }
    // New rows are taken to meet the other conditions as often as the table's rows do.
    List<Region> others = new ArrayList<>(Regions.conjuncts(region));
    others.removeAll(Regions.conjuncts(footprint.region()));
    double all = scaled.applyAsDouble(Region.all());
    double share = all > 0 ? scaled.applyAsDouble(Regions.allOf(others)) / all : 1;
    return rows + (after - before) * share;
  }

  private ToDoubleFunction<Region> scaled(ToDoubleFunction<Region> synopses) {
    return region -> scale() * synopses.applyAsDouble(region);
  }

  /** Learns the table's present size. */
  public Corrections withRowCount(long rows) {
    return with(growth.counted(rows), overlays, sizes);
  }

  /** Remembers the size of a query. */
  public Corrections withSize(long fingerprint, double rows) {
    return with(growth, overlays, sizes.with(fingerprint, rows));
  }

  /**
   * Learns from a filter. The result may need {@link #fit}.
   *
   * @param result a filter with a simplified region
   * @param isLearnt whether a synopsis learns from it too, and so needs no overlay
   */
  public Corrections learn(Feedback result, boolean isLearnt, ToDoubleFunction<Region> synopses) {
    Region region = result.region();
    double actual = result.rowCount();
    long fingerprint = Fingerprints.of(region);
    OptionalDouble remembered = sizeOf(fingerprint);
    if (remembered.isPresent() && !isWrong(remembered.getAsDouble(), actual)) {
      return this;
    }
    double expected = scaled(synopses).applyAsDouble(region);
    boolean isWrong = isWrong(overlaid(region, expected, synopses), actual);
    // A filter that an overlay has already mended would vouch for its own spot again and again.
    boolean isEvidence = !isLearnt && isWrong == isWrong(expected, actual);
    Growth grown = (isEvidence ? growth.compared(actual, expected) : growth).atLeast(actual);
    Corrections next = with(grown, overlays, sizes.without(fingerprint));
    if (!isWrong) {
      return next;
    }
    next = isLearnt ? next : next.withOverlay(result, synopses);
    double now = next.overlaid(region, next.scaled(synopses).applyAsDouble(region), synopses);
    return isWrong(now, actual) ? next.withSize(fingerprint, actual) : next;
  }

  private Corrections withOverlay(Feedback result, ToDoubleFunction<Region> synopses) {
    Axes wanted = Axes.of(result, table).orElse(null);
    if (wanted == null) {
      return this;
    }
    Overlay old =
        overlays.stream().filter(o -> o.axes().spansSameAs(wanted)).findFirst().orElse(null);
    Axes axes = old == null ? wanted : old.axes();
    return Footprint.of(result.region(), axes)
        .flatMap(footprint -> new Lesson(axes, footprint, result, scaled(synopses)).applyTo(old))
        .map(
            taught ->
                Stream.concat(Stream.of(taught), overlays.stream().filter(o -> !o.equals(old)))
                    .limit(MAX_OVERLAYS)
                    .toList())
        .map(newestFirst -> with(growth, newestFirst, sizes))
        .orElse(this);
  }

  /** Whether an estimate is far enough off to be worth mending. */
  public static boolean isWrong(double estimate, double actual) {
    return Math.abs(estimate - actual) > Math.max(1, TOLERANCE * Math.min(estimate, actual));
  }

  /** Returns corrections that store at most so many bytes, or nothing if none can. */
  public Optional<Corrections> fit(int bytes, ToDoubleFunction<Region> synopses) {
    int room = Math.min(bytes, MAX_BYTES) - HEAD_BYTES;
    if (room < 0) {
      return Optional.empty();
    }
    int wanted = overlays.stream().mapToInt(Overlay::size).sum();
    KnownSizes kept = sizes.fit(Math.max(room / 4, room - wanted));
    double share = Math.min(1, (double) (room - kept.size()) / Math.max(1, wanted));
    List<Overlay> pruned =
        overlays.stream()
            .flatMap(o -> Pruning.fit(o, (int) (share * o.size()), scaled(synopses)).stream())
            .toList();
    return Optional.of(with(growth, pruned, kept));
  }

  private Corrections with(Growth newGrowth, List<Overlay> newOverlays, KnownSizes newSizes) {
    return newGrowth.equals(growth) && newOverlays.equals(overlays) && newSizes.equals(sizes)
        ? this
        : new Corrections(table, newGrowth, newOverlays, newSizes);
  }

  /** The stored form, which is empty if nothing is known of a table analysed at so many rows. */
  public byte[] toBytes(long analysedRows) {
    ByteWriter out = new ByteWriter();
    if (!growth.equals(Growth.none(analysedRows)) || !overlays.isEmpty() || hasSizes()) {
      growth.write(out);
      sizes.write(out);
      out.writeUnsigned(overlays.size());
      overlays.forEach(overlay -> overlay.write(out));
    }
    return out.toBytes();
  }

  /** Reads what {@link #toBytes} wrote, which must be all that is left to read. */
  public static Corrections read(ByteReader in, List<Column> table, long analysedRows) {
    if (in.remaining() == 0) {
      return none(table, analysedRows);
    }
    checkArgument(in.remaining() <= MAX_BYTES, "the corrections are too long");
    Growth growth = Growth.read(in);
    KnownSizes sizes = KnownSizes.read(in);
    List<Overlay> overlays = new ArrayList<>();
    for (long count = in.readAtMost(MAX_OVERLAYS); count > 0; count--) {
      overlays.add(Overlay.read(in, table));
    }
    return new Corrections(table, growth, overlays, sizes);
  }
}
