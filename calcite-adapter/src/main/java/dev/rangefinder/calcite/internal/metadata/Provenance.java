package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineage;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;

/**
 * Where a node's row count comes from.
 *
 * @param source for people: the synopses behind it, or {@code calcite}
 * @param guesses the node's own conditions that fell back to a guess
 */
public record Provenance(String source, List<GuessedCondition> guesses) {
  /** Returns the provenance of a node, which is Calcite unless the plugin is installed. */
  public static Provenance of(RelNode rel) {
    return of(rel, Installation.lineagesOf(rel.getCluster()));
  }

  /** Returns the provenance of a node, given the lineages of its cluster if it has any. */
  public static Provenance of(RelNode rel, Optional<Lineages> lineages) {
    return lineages
        .map(known -> known.of(rel, rel.getCluster().getMetadataQuery()))
        .map(lineage -> new Provenance(lineage.source(), lineage.guesses()))
        .orElseGet(() -> new Provenance(Lineage.STOCK, List.of()));
  }
}
