package dev.rangefinder.calcite.testing;

import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.util.Util;

/** Looks into plans. */
public final class Plans {
  private Plans() {}

  /** Every node, parents first. */
  public static Stream<RelNode> nodes(RelNode plan) {
    return Stream.concat(Stream.of(plan), plan.getInputs().stream().flatMap(Plans::nodes));
  }

  /** The tables of a join that has no join beneath it. */
  public static List<String> firstJoin(RelNode plan) {
    RelNode join = nodes(plan).filter(Join.class::isInstance).reduce((a, b) -> b).orElseThrow();
    return nodes(join)
        .filter(TableScan.class::isInstance)
        .map(scan -> Util.last(scan.getTable().getQualifiedName()))
        .toList();
  }
}
