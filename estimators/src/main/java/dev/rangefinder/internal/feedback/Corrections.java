package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.region.Regions;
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
 * <p>There are three layers, from coarse to fine. {@link TableGrowth} scales the synopses when the
 * table has grown or shrunk. An {@link Overlay} replaces their counts in the parts of a few
 * columns' space where they were wrong, and so serves queries that have not been seen. {@link
 * CardinalityCache} remembers the size of any other query that was misjudged, joins included.
 *
 * <p>A remembered size changes no other estimate, so an estimate may fall as its region grows.
 */
public final class Corrections {
  /** An analysis leaves one part in so many of the budget free for corrections. */
  private static final int BUDGET_DIVISOR = 32;

  /** An estimate is wrong if it is off by this share and by a row. */
  private static final double TOLERANCE = 0.1;

  /** Every estimate looks through the overlays, so only the last few updated are kept. */
  private static final int MAX_OVERLAYS = 4;

  /** More would slow estimates down. */
  private static final int MAX_BYTES = 16 * 1024;

  /** The most that the growth and the lengths of the lists take. */
  private static final int HEAD_BYTES = 24;

  /** When overlays want all the bytes, remembered sizes still get one part in so many. */
  private static final int SIZES_DIVISOR = 4;

  private final List<Column> table;
  private final TableGrowth growth;
  private final List<Overlay> overlays;
  private final CardinalityCache sizes;

  private Corrections(
      List<Column> table, TableGrowth growth, List<Overlay> overlays, CardinalityCache sizes) {
    this.table = table;
    this.growth = growth;
    this.overlays = overlays;
    this.sizes = sizes;
  }

  /** No corrections, for a table of so many rows. */
  public static Corrections none(List<Column> table, long rows) {
    return new Corrections(table, TableGrowth.none(rows), List.of(), CardinalityCache.NONE);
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

  /** Whether anything has been learnt but the table's size. */
  public boolean knowsFilters() {
    return hasSizes() || !overlays.isEmpty();
  }

  /** Whether the size of any query is remembered. */
  public boolean hasSizes() {
    return sizes.storedBytes() > 0;
  }

  /** The size of a query that was remembered. */
  public OptionalDouble sizeOf(long fingerprint) {
    return sizes.get(fingerprint);
  }

  private double overlaid(Region region, double rows, ToDoubleFunction<Region> synopses) {
    Overlay best =
        overlays.stream()
            .filter(overlay -> FilterExtent.of(region, overlay.axes()).isPresent())
            .max(Comparator.comparingInt(overlay -> overlay.axes().dimensions()))
            .orElse(null);
    if (best == null) {
      return rows;
    }
    ToDoubleFunction<Region> scaled = scaled(synopses);
    FilterExtent filter = FilterExtent.of(region, best.axes()).orElseThrow();
    double before = scaled.applyAsDouble(filter.region());
    double after = best.rows(filter, scaled);
    if (after <= before) {
      return after == before ? rows : rows * after / before;
    }
    // New rows are taken to meet the other conditions as often as the table's rows do.
    List<Region> others = new ArrayList<>(region.conjuncts());
    others.removeAll(filter.region().conjuncts());
    double all = scaled.applyAsDouble(Region.all());
    double share = all > 0 ? scaled.applyAsDouble(Regions.allOf(others)) / all : 1;
    return rows + (after - before) * share;
  }

  private ToDoubleFunction<Region> scaled(ToDoubleFunction<Region> synopses) {
    return region -> scale() * synopses.applyAsDouble(region);
  }

  /** Learns the table's present size. */
  public Corrections withRowCount(long rows) {
    return with(growth.withRowCount(rows), overlays, sizes);
  }

  /** Remembers the size of a query. */
  public Corrections withSize(long fingerprint, double rows) {
    return with(growth, overlays, sizes.with(fingerprint, rows));
  }

  /**
   * Learns from a filter. The result may need {@link #fit}.
   *
   * @param result a filter with a simplified region
   * @param isRefinedBySynopsis whether a synopsis refines itself from it, so that no overlay is
   *     needed
   */
  public Corrections learn(
      Feedback result, boolean isRefinedBySynopsis, ToDoubleFunction<Region> synopses) {
    Region region = result.region();
    double actual = result.rowCount();
    long fingerprint = Fingerprints.of(region);
    OptionalDouble remembered = sizeOf(fingerprint);
    if (remembered.isPresent() && !isWrong(remembered.getAsDouble(), actual)) {
      return this;
    }
    double expected = scaled(synopses).applyAsDouble(region);
    boolean isWrong = isWrong(overlaid(region, expected, synopses), actual);
    // An error that an overlay already corrects is local, and is no sign that the table grew.
    boolean isEvidence = !isRefinedBySynopsis && isWrong == isWrong(expected, actual);
    TableGrowth grown =
        (isEvidence ? growth.withFilterError(actual, expected) : growth).atLeast(actual);
    Corrections next = with(grown, overlays, sizes.without(fingerprint));
    if (!isWrong) {
      return next;
    }
    next = isRefinedBySynopsis ? next : next.withOverlay(result, synopses);
    double now = next.overlaid(region, next.scaled(synopses).applyAsDouble(region), synopses);
    return isWrong(now, actual) ? next.withSize(fingerprint, actual) : next;
  }

  private Corrections withOverlay(Feedback result, ToDoubleFunction<Region> synopses) {
    OverlayAxes wanted = OverlayAxes.of(result, table).orElse(null);
    if (wanted == null) {
      return this;
    }
    Overlay old =
        overlays.stream().filter(o -> o.axes().spansSameAs(wanted)).findFirst().orElse(null);
    OverlayAxes axes = old == null ? wanted : old.axes();
    return FilterExtent.of(result.region(), axes)
        .flatMap(filter -> new OverlayUpdate(axes, filter, result, scaled(synopses)).applyTo(old))
        .map(
            updated ->
                Stream.concat(Stream.of(updated), overlays.stream().filter(o -> !o.equals(old)))
                    .limit(MAX_OVERLAYS)
                    .toList())
        .map(newestFirst -> with(growth, newestFirst, sizes))
        .orElse(this);
  }

  /** Whether an estimate is far enough off to be worth correcting. */
  public static boolean isWrong(double estimate, double actual) {
    return Math.abs(estimate - actual) > Math.max(1, TOLERANCE * Math.min(estimate, actual));
  }

  /**
   * Returns corrections that store at most so many bytes, or nothing if not even the header fits.
   */
  public Optional<Corrections> fit(int bytes, ToDoubleFunction<Region> synopses) {
    int room = Math.min(bytes, MAX_BYTES) - HEAD_BYTES;
    if (room < 0) {
      return Optional.empty();
    }
    int wanted = overlays.stream().mapToInt(Overlay::storedBytes).sum();
    CardinalityCache kept = sizes.fit(Math.max(room / SIZES_DIVISOR, room - wanted));
    double share = Math.min(1, (double) (room - kept.storedBytes()) / Math.max(1, wanted));
    List<Overlay> pruned =
        overlays.stream()
            .flatMap(
                o ->
                    OverlayPruner.fit(o, (int) (share * o.storedBytes()), scaled(synopses))
                        .stream())
            .toList();
    return Optional.of(with(growth, pruned, kept));
  }

  private Corrections with(
      TableGrowth newGrowth, List<Overlay> newOverlays, CardinalityCache newSizes) {
    return newGrowth.equals(growth) && newOverlays.equals(overlays) && newSizes.equals(sizes)
        ? this
        : new Corrections(table, newGrowth, newOverlays, newSizes);
  }

  /** The stored form, which is empty if nothing has been learnt since the analysis. */
  public byte[] toBytes(long analysedRows) {
    ByteWriter out = new ByteWriter();
    if (!growth.equals(TableGrowth.none(analysedRows)) || !overlays.isEmpty() || hasSizes()) {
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
    TableGrowth growth = TableGrowth.read(in);
    CardinalityCache sizes = CardinalityCache.read(in);
    List<Overlay> overlays = new ArrayList<>();
    for (long count = in.readAtMost(MAX_OVERLAYS); count > 0; count--) {
      overlays.add(Overlay.read(in, table));
    }
    return new Corrections(table, growth, overlays, sizes);
  }
}
