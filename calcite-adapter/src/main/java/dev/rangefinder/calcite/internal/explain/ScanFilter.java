package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.explain.TableFilter;
import dev.rangefinder.calcite.internal.lineage.Branch;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** The region that a plan asks of one scanned table. */
record ScanFilter(AnalyzedTable scanned, Region region) implements TableFilter {
  /** The filters of a plan, from left to right. */
  static List<TableFilter> in(RelNode plan, Lineages lineages) {
    return under(plan, lineages).distinct().toList();
  }

  @Override
  public List<String> table() {
    return scanned.name();
  }

  @Override
  public TableStatistics statistics() {
    return scanned.statistics();
  }

  @Override
  public double growth() {
    return scanned.growth();
  }

  private static Stream<TableFilter> under(RelNode rel, Lineages lineages) {
    if (readsOneTable(rel)) {
      for (Branch branch : lineages.of(rel, rel.getCluster().getMetadataQuery()).branches()) {
        List<Region> filters = branch.selection().filters();
        if (filters.size() == 1 && !filters.get(0).equals(Region.all())) {
          return Stream.of(new ScanFilter(branch.selection().tables().get(0), filters.get(0)));
        }
      }
    }
    return rel.getInputs().stream().flatMap(input -> under(input, lineages));
  }

  private static boolean readsOneTable(RelNode rel) {
    return rel.getInputs().isEmpty()
        || (rel.getInputs().size() == 1 && readsOneTable(rel.getInput(0)));
  }
}
