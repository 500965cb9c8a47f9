package dev.rangefinder.calcite.internal.lineage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.testing.Town;
import dev.rangefinder.catalog.CatalogEntry;
import java.time.Instant;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservedJoinSizesTest {
  /** Fingerprints are stored, and hash the text of an edge, which a rename of its parts changes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          s.id = t.district AND s.floors > 2                        | 6886530200426174762
          ST_DWithin(s.geom, t.geom, 2)                             | 1220653390079938294
          ST_Within(ST_Point(s.id, s.floors), ST_Buffer(t.geom, 1)) | 1279236095316982870
          """)
  void aFingerprintNeverChanges(String condition, long expected) {
    RelNode plan = Town.shared().installed("SELECT 1 FROM shops s JOIN stops t ON " + condition);
    Lineage lineage =
        Installation.lineagesOf(plan.getCluster())
            .orElseThrow()
            .of(plan, plan.getCluster().getMetadataQuery());
    Selection join = lineage.branches().get(0).selection();
    List<AnalyzedTable> tables =
        join.tables().stream()
            .map(
                table ->
                    new AnalyzedTable(
                        new CatalogEntry(table.name(), table.statistics(), Instant.EPOCH, ""),
                        table.presentRows()))
            .toList();

    assertThat(join.edges()).hasSize(1);
    assertThat(
            ObservedJoinSizes.fingerprint(
                new Selection(tables, join.filters(), join.edges(), List.of())))
        .isEqualTo(expected);
  }
}
