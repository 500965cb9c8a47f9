package dev.rangefinder.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs each example, and reads what it prints. */
class ExamplesTest {
  private interface Example {
    void main(String[] args) throws Exception;
  }

  private static List<String> run(Example example) throws Exception {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      example.main(new String[] {"data"});
    } finally {
      System.setOut(console);
    }
    return printed.toString(StandardCharsets.UTF_8).lines().toList();
  }

  private static double number(String line, String before) {
    Matcher number = Pattern.compile(Pattern.quote(before) + "([\\d.]+)").matcher(line);
    assertThat(number.find()).as(line).isTrue();
    return Double.parseDouble(number.group(1));
  }

  @Test
  void bothWaysOntoAClusterGiveTheSameEstimate() throws Exception {
    List<String> lines = run(ClusterExample::main);
    assertThat(lines.get(0)).isEqualTo("stock: 25 rows, from calcite");
    // 45 airports lie in the window.
    assertThat(number(lines.get(1), "installed: ")).isCloseTo(45, withinPercentage(15));
    assertThat(lines.get(1)).doesNotContain("calcite");
    assertThat(lines.get(2)).isEqualTo(lines.get(1).replace("installed", "own provider"));
  }

  @Test
  void theProgramPlansAnIndexedJoinWithOneCountyForEachAirport() throws Exception {
    List<String> plan = run(FrameworksExample::main);
    assertThat(plan).anyMatch(line -> line.contains("EnumerableSpatialJoin"));
    String airports = plan.stream().filter(l -> l.contains("large_airport")).findFirst().get();
    assertThat(number(plan.get(0), "rowcount = ") / number(airports, "rowcount = "))
        .isBetween(0.5, 2.0);
  }

  @Test
  void theDriverAnalyzesExplainsAndRuns() throws Exception {
    List<String> lines = run(JdbcExample::main);
    assertThat(lines)
        .anyMatch(line -> line.contains("TableScan") && line.contains("rowcount = 873.0"));
    assertThat(lines).anyMatch(line -> line.startsWith("Seattle"));
  }

  @Test
  void aUsersRuleOrdersConditionsByTheEstimates() throws Exception {
    List<String> plans = run(RuleExample::main);
    // Each plan is a projection, the later filter, the earlier one, and a scan.
    assertThat(plans).hasSize(8);
    assertThat(plans.get(2)).contains("ST_INTERSECTS");
    assertThat(plans.get(6)).contains("large_airport");
  }

  @Test
  void feedbackMendsEstimatesAndTheJoinOrder() throws Exception {
    List<String> lines = run(FeedbackExample::main);

    assertThat(lines.get(0)).isEqualTo("first join: [airports, cities]");
    assertThat(number(lines.get(1), "q-error ")).isGreaterThan(1.5);
    assertThat(number(lines.get(8), "q-error ")).isLessThan(1.3);
    assertThat(lines.get(9)).isEqualTo("first join: [airports, counties]");
  }
}
