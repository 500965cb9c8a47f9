package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import com.google.common.primitives.Bytes;
import dev.rangefinder.internal.cell.CellFilter;
import dev.rangefinder.internal.cell.CellSource;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one implementation of {@link TableStatistics}, with what join estimates need besides. */
public final class TableSummary implements TableStatistics {
  private static final Logger LOG = LoggerFactory.getLogger(TableSummary.class);

  private final Frame frame;
  private final List<Member> members;
  private final RegionRewriter rewriter;
  private final PlaceCells cells;
  private final Implications implications;
  private final Corrections corrections;
  private final AtomicBoolean hasWarned;

  /** Puts statistics together from their parts. */
  public TableSummary(Frame frame, List<Member> members) {
    this.frame = frame;
    this.members = List.copyOf(members);
    this.rewriter = new RegionRewriter(frame, members);
    this.cells = new PlaceCells(frame, this.members);
    this.implications = new Implications(new CoordinateColumns(frame, cells));
    this.corrections = Corrections.none(columns(), frame.rowCount());
    this.hasWarned = new AtomicBoolean();
  }

  private TableSummary(TableSummary original, Corrections corrections) {
    this.frame = original.frame;
    this.members = original.members;
    this.rewriter = original.rewriter;
    this.cells = original.cells;
    this.implications = original.implications;
    this.corrections = corrections;
    this.hasWarned = original.hasWarned;
  }

  /** Returns statistics as what they always are. */
  public static TableSummary of(TableStatistics statistics) {
    checkArgument(
        statistics instanceof TableSummary, "statistics must come from an Analyzer or a catalog");
    return (TableSummary) statistics;
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException if the bytes are damaged or name a kind that is not installed
   */
  public static TableSummary fromBytes(byte[] bytes) {
    return SummaryCodec.read(bytes);
  }

  /** All but the synopses. */
  public Frame frame() {
    return frame;
  }

  /** The synopses themselves. */
  public List<Member> members() {
    return members;
  }

  /** What feedback has shown beyond what the synopses say. */
  public Corrections corrections() {
    return corrections;
  }

  @Override
  public long rowCount() {
    return corrections.rowCount();
  }

  @Override
  public List<Column> columns() {
    return Lists.transform(frame.columns(), ColumnSummary::column);
  }

  @Override
  public ColumnSummary column(int ordinal) {
    return frame.columns().get(ordinal);
  }

  @Override
  public List<SynopsisInfo> synopses() {
    return members.stream()
        .map(m -> new SynopsisInfo(m.kind(), m.group(), m.synopsis().toBytes().length))
        .toList();
  }

  /** Returns a region in the form in which this table's synopses see it. */
  public Region rewrite(Region region) {
    Region rewritten = rewriter.rewrite(region);
    return guarded(() -> Optional.of(implications.dropImplied(rewritten))).orElse(rewritten);
  }

  /** Whether a test on a place plainly implies a conjunct of a rewritten region. */
  public boolean implies(Region.Located located, Region part) {
    return Regions.implies(located, part) || implications.implies(located, part);
  }

  /** What a numeric column is to a place, if it repeats one of its coordinates or bounds. */
  public Optional<CoordinateColumn> coordinateColumn(Place place, int column) {
    return place instanceof Place.Coordinates pair && pair.columns().contains(column)
        ? Optional.of(new CoordinateColumn(column == pair.x(), true, true))
        : guarded(() -> implications.columns().of(resolve(place), column));
  }

  @Override
  public Optional<Estimate> estimate(Region region) {
    for (int column : Regions.columns(region)) {
      checkArgument(
          column >= 0 && column < frame.columns().size(), "the table has no column %s", column);
    }
    return guarded(
        () -> {
          RegionEstimator estimator = new RegionEstimator(frame, members, cells);
          Region rewritten = rewrite(region);
          double rows = uncorrectedRows(estimator, rewritten);
          return Double.isNaN(rows)
              ? Optional.empty()
              : Optional.of(
                  corrections.correct(
                      rewritten, new Estimate(rows, estimator.source()), this::uncorrectedRows));
        });
  }

  /** The rows in a region by the synopses alone, which must be able to tell. */
  double uncorrectedRows(Region region) {
    double rows = uncorrectedRows(new RegionEstimator(frame, members, cells), rewrite(region));
    checkState(!Double.isNaN(rows), "the synopses gave no answer");
    return rows;
  }

  private double uncorrectedRows(RegionEstimator estimator, Region rewritten) {
    return Math.max(0, Math.min(1, estimator.share(rewritten))) * frame.rowCount();
  }

  /** The place that synopses know another as: a column of points, if two numbers repeat it. */
  public Place resolve(Place place) {
    return rewriter.resolve(place);
  }

  /** The weighted cells of a place, if it has any. They count the analysed rows. */
  public Optional<Cells> cells(Place place) {
    Optional<Place> swapped = rewriter.resolveSwapped(place);
    return guarded(
        () ->
            swapped.isPresent() ? cells.ofSwapped(place, swapped.get()) : cells.of(resolve(place)));
  }

  /** Names what a place's cells come from. */
  public String sourceOfCells(Place place) {
    Place known = rewriter.resolveSwapped(place).orElse(resolve(place));
    return cells.memberOf(known).map(Member::kind).orElse("histogram")
        + "("
        + frame.names(known.columns())
        + ")";
  }

  /**
   * Returns the share of the rows in each of a place's cells that pass a filter, as far as that
   * depends on where they lie. Conditions that are not known to are left out.
   */
  public Optional<double[]> cellShares(Place place, Region filter) {
    Place known = rewriter.resolveSwapped(place).orElse(resolve(place));
    // Naming the place makes a lone condition on a coordinate count as one on the place.
    List<Region> parts = Regions.conjuncts(rewrite(Region.and(filter, Regions.anywhere(known))));
    Optional<Member> source = cells.sourceOf(known);
    return guarded(
        () -> {
          if (source.isPresent()) {
            Region covered = new Region.And(parts.stream().filter(source.get()::covers).toList());
            return Optional.of(
                ((CellSource) source.get().synopsis())
                    .shares(known, source.get().translate(covered)));
          }
          Region located =
              new Region.And(parts.stream().filter(part -> Regions.isOn(known, part)).toList());
          return cells.of(known).map(found -> CellFilter.shares(found, located));
        });
  }

  @Override
  public TableStatistics refine(List<Feedback> feedback) {
    return new Refinement(this).from(feedback);
  }

  /** Returns statistics that remember the sizes of some queries, by their fingerprints. */
  public TableSummary withSizes(Map<Long, Long> sizes) {
    Corrections wiser = corrections;
    for (Map.Entry<Long, Long> size : sizes.entrySet()) {
      wiser = wiser.withSize(size.getKey(), size.getValue().doubleValue());
    }
    return new Refinement(this).corrected(wiser);
  }

  /** The same table with other synopses and corrections; this one if they are the same. */
  TableSummary with(List<Member> newMembers, Corrections newCorrections) {
    TableSummary base = newMembers.equals(members) ? this : new TableSummary(frame, newMembers);
    return base.corrections.equals(newCorrections) ? base : new TableSummary(base, newCorrections);
  }

  @Override
  public byte[] toBytes() {
    return Bytes.concat(SummaryCodec.write(frame, members), corrections.toBytes(frame.rowCount()));
  }

  /** A synopsis may be a user's, and no fault of one may fail a query. */
  <T> Optional<T> guarded(Supplier<Optional<T>> work) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      if (!hasWarned.getAndSet(true)) {
        LOG.warn(
            "The statistics {} failed, so the planner's own estimate is used: {}",
            members.stream().map(Member::kind).distinct().toList(),
            e.toString());
        LOG.debug("The failure", e);
      }
      return Optional.empty();
    }
  }
}
