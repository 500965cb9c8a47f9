package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.internal.lineage.Branch;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.region.Region;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** An analysed table of a plan, and the conditions that its rows meet before any join. */
public record TableFilter(AnalyzedTable table, Region region) {
  /** The filters of a plan, from left to right. */
  public static List<TableFilter> in(RelNode plan) {
    return Installation.lineagesOf(plan.getCluster()).stream()
        .flatMap(lineages -> under(plan, lineages))
        .distinct()
        .toList();
  }

  private static Stream<TableFilter> under(RelNode rel, Lineages lineages) {
    if (readsOneTable(rel)) {
      for (Branch branch : lineages.of(rel, rel.getCluster().getMetadataQuery()).branches()) {
        List<Region> filters = branch.selection().filters();
        if (filters.size() == 1 && !filters.get(0).equals(Region.all())) {
          return Stream.of(new TableFilter(branch.selection().tables().get(0), filters.get(0)));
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
