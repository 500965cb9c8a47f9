package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Doubles;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.rows.StoredRows;
import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.PlaceMap;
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

  private final BaseStatistics base;
  private final List<GroupSynopsis> groupSynopses;
  private final RegionRewriter rewriter;
  private final PlaceCells cells;
  private final ImpliedRanges impliedRanges;
  private final Corrections corrections;
  private final AtomicBoolean hasWarned;

  /** Puts statistics together from their parts. */
  public TableSummary(BaseStatistics base, List<GroupSynopsis> groupSynopses) {
    this.base = base;
    this.groupSynopses = List.copyOf(groupSynopses);
    this.rewriter = new RegionRewriter(base, groupSynopses);
    this.cells = new PlaceCells(base, this.groupSynopses);
    this.impliedRanges = new ImpliedRanges(new CoordinateColumns(base, cells));
    this.corrections = Corrections.none(columns(), base.rowCount());
    this.hasWarned = new AtomicBoolean();
  }

  private TableSummary(TableSummary original, Corrections corrections) {
    this.base = original.base;
    this.groupSynopses = original.groupSynopses;
    this.rewriter = original.rewriter;
    this.cells = original.cells;
    this.impliedRanges = original.impliedRanges;
    this.corrections = corrections;
    this.hasWarned = original.hasWarned;
  }

  /** Casts statistics to their one implementation, which offers more than the public interface. */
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
  public BaseStatistics base() {
    return base;
  }

  /** The row sample. */
  public RowSample sample() {
    return base.rows().sample();
  }

  /** The same statistics, with stored rows. */
  public TableSummary with(StoredRows rows) {
    return new TableSummary(base.with(rows), groupSynopses);
  }

  @Override
  public int sampledRows() {
    return sample().size();
  }

  @Override
  public List<String> links() {
    return sample().links().stream()
        .map(
            link ->
                "("
                    + base.names(link.columns())
                    + (link.isByPlace() ? ") near " : ") = ")
                    + link.partnerName())
        .toList();
  }

  /** Whether a synopsis knows how a condition's share of rows varies over a place. */
  public boolean knowsByCell(Place place, Region part) {
    Place known = known(place);
    return Regions.isOn(known, part)
        || cells.listerOf(known).filter(lister -> lister.covers(part)).isPresent();
  }

  /**
   * Whether one histogram or synopsis answers a region, so that nothing is taken as independent.
   */
  public boolean isJoint(Region region) {
    Region rewritten = rewrite(region);
    return rewritten.columns().size() <= 1
        || groupSynopses.stream().anyMatch(covering -> covering.covers(rewritten));
  }

  /** The place that synopses know another as, perhaps with x and y swapped. */
  public Place known(Place place) {
    return rewriter.resolveSwapped(place).orElse(resolve(place));
  }

  /** The synopses themselves. */
  public List<GroupSynopsis> groupSynopses() {
    return groupSynopses;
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
    return Lists.transform(base.columns(), ColumnSummary::column);
  }

  @Override
  public ColumnSummary column(int ordinal) {
    return base.columns().get(ordinal);
  }

  @Override
  public List<SynopsisInfo> synopses() {
    return groupSynopses.stream()
        .map(m -> new SynopsisInfo(m.kind(), m.group(), m.synopsis().toBytes().length))
        .toList();
  }

  @Override
  public Region rewrite(Region region) {
    Region rewritten = rewriter.rewrite(region);
    return guarded(() -> Optional.of(impliedRanges.dropImplied(rewritten))).orElse(rewritten);
  }

  /** Whether a test on a place plainly implies a conjunct of a rewritten region. */
  public boolean implies(Region.Located located, Region part) {
    return Regions.implies(located, part) || impliedRanges.implies(located, part);
  }

  /** What a numeric column is to a place, if it repeats one of its coordinates or bounds. */
  public Optional<CoordinateColumn> coordinateColumn(Place place, int column) {
    return place instanceof Place.Coordinates pair && pair.columns().contains(column)
        ? Optional.of(new CoordinateColumn(column == pair.x(), true, true))
        : guarded(() -> impliedRanges.columns().of(resolve(place), column));
  }

  @Override
  public Optional<Estimate> estimate(Region region) {
    for (int column : region.columns()) {
      checkArgument(
          column >= 0 && column < base.columns().size(), "the table has no column %s", column);
    }
    return guarded(
        () -> {
          RegionEstimator estimator = new RegionEstimator(base, groupSynopses, cells);
          Region rewritten = rewrite(region);
          return uncorrectedRows(estimator, rewritten)
              .map(
                  rows ->
                      corrections.correct(
                          rewritten,
                          new Estimate(rows, estimator.source()),
                          this::uncorrectedRows));
        });
  }

  /** The rows in a region by the synopses alone, which must be able to tell. */
  double uncorrectedRows(Region region) {
    return uncorrectedRows(new RegionEstimator(base, groupSynopses, cells), rewrite(region))
        .orElseThrow(() -> new IllegalStateException("the synopses gave no answer"));
  }

  private Optional<Double> uncorrectedRows(RegionEstimator estimator, Region rewritten) {
    return estimator.estimate(rewritten).stream()
        .filter(share -> !Double.isNaN(share))
        .mapToObj(share -> Doubles.constrainToRange(share, 0, 1) * base.rowCount())
        .findFirst();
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
    Place known = known(place);
    return cells.synopsisOf(known).map(GroupSynopsis::kind).orElse("histogram")
        + "("
        + base.names(known.columns())
        + ")";
  }

  /**
   * Returns the share of the rows in each of a place's cells that pass a filter, as far as that
   * depends on where they lie. Conditions that are not known to are left out.
   */
  public Optional<double[]> cellShares(Place place, Region filter) {
    Place known = known(place);
    // Naming the place makes a lone condition on a coordinate count as one on the place.
    List<Region> parts = rewrite(Region.and(filter, Regions.anywhere(known))).conjuncts();
    Region located =
        new Region.And(parts.stream().filter(part -> Regions.isOn(known, part)).toList());
    return guarded(
        () ->
            cells
                .shares(known, parts)
                .or(() -> cells.of(known).map(found -> CellFilter.shares(found, located))));
  }

  @Override
  public Optional<PlaceMap> map(Place place) {
    return cells(place).map(found -> new SynopsisPlaceMap(this, place, found));
  }

  @Override
  public TableStatistics refine(List<Feedback> feedback) {
    return new StatisticsRefiner(this).from(feedback);
  }

  /** Returns statistics that remember the sizes of some queries, by their fingerprints. */
  public TableSummary withSizes(Map<Long, Long> sizes) {
    Corrections refined = corrections;
    for (Map.Entry<Long, Long> size : sizes.entrySet()) {
      refined = refined.withSize(size.getKey(), size.getValue().doubleValue());
    }
    return new StatisticsRefiner(this).corrected(refined);
  }

  /** The same table with other synopses and corrections; this one if they are the same. */
  TableSummary with(List<GroupSynopsis> newSynopses, Corrections newCorrections) {
    TableSummary next =
        newSynopses.equals(groupSynopses) ? this : new TableSummary(base, newSynopses);
    return next.corrections.equals(newCorrections) ? next : new TableSummary(next, newCorrections);
  }

  @Override
  public byte[] toBytes() {
    return Bytes.concat(
        SummaryCodec.write(base, groupSynopses), corrections.toBytes(base.rowCount()));
  }

  /** A synopsis may be a user's, and no fault of one may fail a query. */
  public <T> Optional<T> guarded(Supplier<Optional<T>> work) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      if (!hasWarned.getAndSet(true)) {
        LOG.warn(
            "The statistics {} failed, so the planner's own estimate is used: {}",
            groupSynopses.stream().map(GroupSynopsis::kind).distinct().toList(),
            e.toString());
        LOG.debug("The failure", e);
      }
      return Optional.empty();
    }
  }
}
