package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.TableFilter;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Town;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans read as the SQL from which they were made. */
class ExplainTest {
  private static final Database TOWN = Town.shared();

  private static String explain(String sql) {
    RelNode plan = TOWN.physical(sql, TOWN.rangefinder.program());
    return TOWN.rangefinder.explain(plan).text();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "floors IN (1, 3, 5)",
        "kind NOT IN ('bar', 'joe''s')",
        "floors BETWEEN 2 AND 4",
        "(floors < 2 OR floors BETWEEN 4 AND 5)",
        "(floors > 2 AND id < 9) OR kind LIKE '%r'",
        "-floors * (id + 1) < 7",
        "ST_INTERSECTS(geom, ST_MakeEnvelope(1, 2, 3.5, 4))"
      })
  void aConditionIsShownAsItWasWritten(String condition) {
    assertThat(explain("SELECT id FROM shops WHERE " + condition))
        .contains("where " + condition + "\n");
  }

  @Test
  void longListsAndGeometriesAreCutShort() {
    assertThat(explain("SELECT id FROM shops WHERE id IN (1, 3, 5, 7, 9, 11, 13, 15, 17, 19)"))
        .contains("id IN (1, 3, 5, 7, 9, 11, 13, 15, <2 more>)");
    assertThat(explain("SELECT id FROM shops WHERE ST_Within(geom, ST_Buffer(ST_Point(9, 9), 1))"))
        .containsPattern("ST_WITHIN\\(geom, POLYGON \\(\\(10 9, .{20,40}\\.\\.\\.\\)");
  }

  @Test
  void aGuessComesWithItsCauseAndItsRemedy() {
    assertThat(explain("SELECT id FROM unanalyzed WHERE id < 5"))
        .contains("guessed id < 5: unanalyzed has no statistics", "to mend it, analyze unanalyzed");
  }

  @Test
  void aPlanThatRanHasItsActualRowsBesideItsEstimates() throws SQLException {
    RelNode plan = TOWN.physical("SELECT id FROM shops WHERE id < 50", TOWN.rangefinder.program());
    assertThat(TOWN.rangefinder.explain(plan).root().actualRows()).isEmpty();

    Explanation run;
    try (Connection connection = TOWN.connect("")) {
      DataContext context =
          DataContexts.of(connection.unwrap(CalciteConnection.class), TOWN.schema);
      run = TOWN.rangefinder.explainAnalyze(plan, context, Duration.ofHours(1));
    }
    assertThat(run.root().actualRows()).hasValue(50);
    assertThat(run.root().ranToEnd()).isTrue();
    assertThat(run.root().estimatedRows()).isBetween(45.0, 55.0);
    assertThat(run.root().nodes().flatMap(node -> node.table().stream())).containsExactly("shops");
    assertThat(run.filters()).extracting(TableFilter::table).containsExactly(List.of("shops"));
    assertThat(run.planTime().orElseThrow()).isGreaterThan(Duration.ofHours(1));
  }

  @Test
  void aLogicalPlanIsExplainedButNotRun() {
    RelNode plan = TOWN.logical("SELECT id FROM shops");
    assertThat(TOWN.rangefinder.explain(plan).root().operator()).isEqualTo("LogicalProject");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TOWN.rangefinder.explainAnalyze(plan, DataContexts.EMPTY, Duration.ZERO))
        .withMessageContaining("Enumerable");
  }

  @Test
  void theSidesOfASelfJoinAreToldApart() {
    assertThat(explain("SELECT 1 FROM stops a JOIN stops b ON a.id = b.district"))
        .containsPattern("on (left\\.\\w+ = right|right\\.\\w+ = left)\\.");
    assertThat(explain("SELECT 1 FROM stops t JOIN districts d ON t.district = d.id"))
        .contains("stops.district", "districts.id");
  }
}
