package dev.rangefinder.contract;

import static dev.rangefinder.contract.SeededRegions.strip;
import static dev.rangefinder.contract.SeededTables.PLACE;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.Rows;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/** A kind, the tables and regions that suit it, and what it has built from them so far. */
final class KindUnderTest {
  static final int BUDGET = 8 << 10;
  static final int ROWS = 1_500;
  static final Rows POINTS = SeededTables.of(SeededTables.clustered(ROWS, 0));
  static final Rows BOXES = SeededTables.of(SeededTables.clustered(ROWS, 8));
  static final Rows MIXED = SeededTables.mixed(ROWS);
  static final Rows PLACELESS = SeededTables.placeless(ROWS);

  private final SynopsisKind kind;
  private final Map<String, String> settings;
  private final Analyzer analyzer;
  private final IdentityHashMap<Rows, TableStatistics> analysed = new IdentityHashMap<>();
  private final IdentityHashMap<Rows, Synopsis> built = new IdentityHashMap<>();

  KindUnderTest(String name, Map<String, String> settings, Analyzer analyzer) {
    this.kind =
        ServiceLoader.load(SynopsisKind.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(installed -> installed.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new AssertionError("ServiceLoader finds no kind named " + name));
    this.settings = settings;
    this.analyzer = analyzer;
  }

  /** A seeded region. Over a place, it grows with {@code scale}. */
  Region region(Rows table, long seed, double scale) {
    if (table.equals(PLACELESS)) {
      int first = Math.floorMod(seed, 3);
      return SeededRegions.thirds(columns(), first, first + Math.floorMod(seed, 2));
    }
    return table.equals(MIXED)
        ? SeededRegions.mixedFilter(seed, scale)
        : SeededRegions.windowNearRows(seed, scale);
  }

  /** The region that holds the first, second or last third of the rows. */
  Region third(int index) {
    return coversAPlace() ? strip(index) : SeededRegions.thirds(columns(), index, index);
  }

  Region allRows() {
    return coversAPlace() ? SeededTables.EVERYWHERE : SeededRegions.thirds(columns(), 0, 2);
  }

  /** The columns of the first synopsis of the table without a place. */
  private List<Integer> columns() {
    return statistics(PLACELESS).synopses().get(0).group().allColumns();
  }

  List<Rows> coveredTables() {
    return coversAPlace() ? List.of(BOXES, MIXED) : List.of(PLACELESS);
  }

  Rows widestTable() {
    return coversAPlace() ? MIXED : PLACELESS;
  }

  boolean coversAPlace() {
    ColumnGroup offered = new ColumnGroup(List.of(PLACE), List.of(1, 2, 3));
    return kind.choose(offered, MIXED.columns()).stream()
        .anyMatch(group -> !group.places().isEmpty());
  }

  boolean canCover(ColumnGroup group, Rows table) {
    return kind.canCover(group, table.columns());
  }

  TableStatistics statistics(Rows table) {
    return analysed.computeIfAbsent(table, analyzer::analyze);
  }

  Synopsis synopsis(Rows table) {
    return built.computeIfAbsent(table, rows -> directBuild(rows, BUDGET, 0).synopsis());
  }

  DirectBuild directBuild(Rows table, int budget, int doublings) {
    return new DirectBuild(kind, settings, budget, table, statistics(table), doublings);
  }
}
