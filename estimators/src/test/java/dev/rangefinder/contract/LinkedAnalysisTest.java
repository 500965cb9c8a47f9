package dev.rangefinder.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tables that are analysed together keep the promises of one alone. */
class LinkedAnalysisTest {
  private static final int BUDGET = 8 << 10;
  private static final Analyzer ANALYZER = Analyzer.create().budget(BUDGET);
  private static final Rows OWNERS =
      Tables.generate(
          Tables.columns("geom GEOMETRY", "id INTEGER", "secret TEXT"),
          3000,
          (i, random) -> new Object[] {Tables.townPoint(random), 5L * i, "secret " + i});
  private static final Rows PETS =
      Tables.generate(
          Tables.columns("geom GEOMETRY", "owner INTEGER", "age INTEGER"),
          9000,
          (i, random) ->
              new Object[] {
                Tables.townPoint(random), 5L * random.nextInt(3000), (long) random.nextInt(20)
              });

  private static List<TableStatistics> analyze(Analyzer analyzer, UnaryOperator<Rows> reading) {
    return List.copyOf(
        analyzer
            .analyzeTogether(
                Map.of(
                    List.of("owners"), reading.apply(OWNERS), List.of("pets"), reading.apply(PETS)))
            .values());
  }

  private static List<byte[]> bytes(Analyzer analyzer, UnaryOperator<Rows> reading) {
    return analyze(analyzer, reading).stream().map(TableStatistics::toBytes).toList();
  }

  @Test
  void linksAreFoundFromTheValuesAndKeepTheBudget() {
    List<TableStatistics> both = analyze(ANALYZER, rows -> rows);
    assertThat(both.get(0).links()).containsExactly("(id) = pets(owner)", "(geom) near pets(geom)");
    assertThat(both.get(1).links())
        .containsExactlyInAnyOrder("(owner) = owners(id)", "(owner) = pets(owner)");
    assertThat(both)
        .allSatisfy(table -> assertThat(table.toBytes()).hasSizeLessThanOrEqualTo(BUDGET));
  }

  @Test
  void threadsAndClustersMakeTheSameBytes() {
    List<byte[]> expected = bytes(ANALYZER.threads(1), rows -> new Parts(rows, 1000));
    assertThat(bytes(ANALYZER.threads(3), rows -> new Parts(rows, 1000)))
        .containsExactlyElementsOf(expected);
    assertThat(bytes(ANALYZER, rows -> new ShippedParts(rows, 1000)))
        .containsExactlyElementsOf(expected);
  }

  @Test
  void aTableIsReadAtMostFiveTimes() {
    List<AtomicInteger> scans = new ArrayList<>();
    analyze(
        ANALYZER,
        rows -> {
          AtomicInteger own = new AtomicInteger();
          scans.add(own);
          return new Parts(rows, Integer.MAX_VALUE) {
            @Override
            public void scan(int part, Consumer<Object[]> sink) {
              own.incrementAndGet();
              super.scan(part, sink);
            }
          };
        });
    assertThat(scans).allSatisfy(count -> assertThat(count.get()).isBetween(2, 5));
  }

  @Test
  void omittedColumnsAreNotStoredAndMakeNoLinks() {
    List<TableStatistics> both = analyze(ANALYZER.omit("secret").omit("owner"), rows -> rows);
    RowSample sample = TableSummary.of(both.get(0)).sample();
    assertThat(sample.holds(List.of(0, 1))).isTrue();
    assertThat(sample.holds(List.of(2))).isFalse();
    assertThat(both.get(1).links()).isEmpty();
    assertThat(analyze(ANALYZER.rowSample(false), rows -> rows))
        .allSatisfy(table -> assertThat(table.sampledRows()).isZero());
    assertThatThrownBy(() -> analyze(ANALYZER.omit("salary"), rows -> rows))
        .hasMessage("none of the tables has a column named 'salary'");
  }

  @Test
  void aSmallTableThatIsReferredToIsKeptWhole() {
    Rows kinds =
        Tables.generate(Tables.columns("age INTEGER"), 20, (i, random) -> new Object[] {(long) i});

    for (int seed = 0; seed < 5; seed++) {
      TableStatistics built =
          ANALYZER
              .seed(seed)
              .analyzeTogether(Map.of(List.of("kinds"), kinds, List.of("pets"), PETS))
              .get(List.of("kinds"));
      assertThat(TableSummary.of(built).sample().uniformRows()).isEqualTo(20);
      assertThat(built.links()).contains("(age) = pets(age)");
    }
  }

  @Test
  void keysThatRoundAlikeDoNotShiftTheCountsOfOthers() {
    // The first two keys differ past the eight digits that are stored, and have no partner.
    double[] keys = {1 / 3.0, 1 / 3.0 + 1e-13, 1, 2, 3, 4, 5, 6, 7, 8};
    Rows own = Tables.generate(Tables.columns("k REAL"), 10, (i, random) -> new Object[] {keys[i]});
    Rows other =
        Tables.generate(
            Tables.columns("k REAL"),
            36,
            (i, random) -> new Object[] {Math.floor(Math.sqrt(2 * i + 2) + 0.5)});
    Map<List<String>, TableStatistics> both =
        ANALYZER
            .link(TableLink.parse("a(k) = b(k)"))
            .analyzeTogether(Map.of(List.of("a"), own, List.of("b"), other));
    RowSample sample = TableSummary.of(both.get(List.of("a"))).sample();

    assertThat(sample.counts(sample.links().get(0)))
        .containsExactly(
            IntStream.range(0, 10)
                .mapToLong(row -> ((Double) sample.column(0).get(row)).longValue())
                .toArray());
  }

  @Test
  void storedValuesComeBackAsTheyWere() {
    List<Object[]> rows =
        List.of(
            new Object[] {Long.MIN_VALUE, -0.25, "", true},
            new Object[] {Long.MAX_VALUE, 1e9 + 0.5, "naïve \uD83D\uDE00", false},
            new Object[] {null, null, null, null},
            new Object[] {0L, 0.0, "naïve", true});
    TableStatistics built =
        ANALYZER.analyze(
            Rows.of(Tables.columns("a INTEGER", "b REAL", "c TEXT", "d BOOLEAN"), rows));
    IntFunction<Object[]> reader =
        TableSummary.fromBytes(built.toBytes()).sample().reader(List.of(0, 1, 2, 3));
    assertThat(IntStream.range(0, 4).mapToObj(row -> reader.apply(row).clone()))
        .containsExactlyInAnyOrderElementsOf(rows);
  }
}
