package dev.rangefinder.calcite.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates are left out where they would take too long. */
class WithoutEstimatesTest {
  @ParameterizedTest
  @CsvSource({"100, 9", "101, 10000"})
  void aPlanOfTooManyJoinsGetsCalcitesGuesses(int joins, double rowsOfEach) {
    List<Object[]> rows = Collections.nCopies(3, new Object[] {1});
    Database database =
        new Database().analyzed("t", new ListTable("id INTEGER", rows), Analyzer.create());
    RelNode plan =
        database.installed(
            String.join(" UNION ALL ", Collections.nCopies(joins, "SELECT 1 FROM t a, t b")));
    List<Double> seen = new ArrayList<>();
    Program look = Plans.step(node -> seen.add(Database.rows(node.getInput(1))) ? node : null);

    WithoutEstimates.ifLarge(look)
        .run(plan.getCluster().getPlanner(), plan, plan.getTraitSet(), List.of(), List.of());

    assertThat(seen).containsExactly(rowsOfEach);
  }
}
