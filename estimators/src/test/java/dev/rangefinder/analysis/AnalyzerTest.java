package dev.rangefinder.analysis;

import static dev.rangefinder.testing.Tables.estimate;
import static dev.rangefinder.testing.Tables.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Lists;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Point;

class AnalyzerTest {
  private static final Analyzer SMALL = Analyzer.create().budget(8192);
  private static final Rows TOWNS =
      Tables.generate(
          Tables.columns("geom GEOMETRY", "name TEXT", "b REAL", "a REAL"),
          3000,
          (i, random) -> {
            Point point = Tables.townPoint(random);
            return new Object[] {point, "n" + i, point.getY(), point.getX()};
          });

  /** A table that fails the test if it is read. */
  private static Rows unread(List<Column> columns) {
    return inParts(
        columns,
        1,
        (part, sink) -> {
          throw new AssertionError("the table was read");
        });
  }

  private static Rows inParts(
      List<Column> columns, int parts, BiConsumer<Integer, Consumer<Object[]>> scan) {
    return new Rows() {
      @Override
      public List<Column> columns() {
        return columns;
      }

      @Override
      public int parts() {
        return parts;
      }

      @Override
      public void scan(int part, Consumer<Object[]> sink) {
        scan.accept(part, sink);
      }
    };
  }

  @Test
  void wrongOptionsAreRefusedBeforeAnyRowIsRead() {
    Rows rows = unread(TOWNS.columns());
    assertThatThrownBy(() -> SMALL.kind("euler+"))
        .hasMessageContainingAll("euler+", "euler++", "stholes");
    assertThatThrownBy(() -> SMALL.kind("stholes+").setting("resolutoin", "8").analyze(rows))
        .hasMessageContaining("its settings are resolution");
    assertThatThrownBy(() -> SMALL.kind("stholes+").setting("resolution", "x").analyze(rows))
        .hasMessageContaining("must be a whole number");
    assertThatThrownBy(() -> SMALL.kind("euler++").group(List.of("name")).analyze(rows))
        .hasMessageContaining("euler++ cannot cover (name); it covers");
    assertThatThrownBy(() -> SMALL.group(List.of("gem")).analyze(rows))
        .hasMessageContaining("the columns are geom, name");
    assertThatThrownBy(() -> SMALL.place("a", "name").analyze(rows))
        .hasMessageContaining("two different numeric columns");
  }

  @Test
  void limitsAreRefusedBeforeAnyRowIsRead() {
    IntFunction<Rows> wide =
        width ->
            unread(
                IntStream.range(0, width)
                    .mapToObj(i -> new Column("c" + i, ColumnType.REAL))
                    .toList());
    assertThatThrownBy(() -> SMALL.analyze(wide.apply(1001)))
        .hasMessageContaining("the limit is 1000");
    assertThatThrownBy(() -> SMALL.budget(256).analyze(wide.apply(80)))
        .hasMessageContaining("give at least");
    assertThatThrownBy(() -> Analyzer.parseBudget("9999m")).hasMessageContaining("to 64m");
    assertThatThrownBy(() -> Analyzer.parseBudget("lots")).hasMessageContaining("such as 4096");
    assertThat(Analyzer.parseBudget("1.5K")).isEqualTo(1536);
  }

  @Test
  void aValueOfTheWrongClassNamesItsColumn() {
    Rows rows =
        Tables.generate(Tables.columns("depth REAL"), 1, (i, random) -> new Object[] {"deep"});
    assertThatThrownBy(() -> SMALL.analyze(rows)).hasMessageContaining("column depth is REAL");
  }

  @Test
  void threadsDoNotChangeTheBytes() {
    List<List<Object[]>> parts = Lists.partition(Tables.list(TOWNS), 500);
    Rows rows =
        inParts(TOWNS.columns(), parts.size(), (part, sink) -> parts.get(part).forEach(sink));
    assertThat(SMALL.threads(3).analyze(rows).toBytes())
        .isEqualTo(SMALL.threads(1).analyze(rows).toBytes());
  }

  @Test
  void aSampledAnalysisReadsOnceAndScalesUp() {
    AtomicLong read = new AtomicLong();
    TableStatistics statistics = SMALL.sampleRows(1000).progress(read::set).analyze(TOWNS);
    Region window = new Region.Window(Tables.PLACE, 0, 0, 50, 100);
    assertThat(read).hasValue(3000);
    assertThat(statistics.rowCount()).isEqualTo(3000);
    assertThat(statistics.column(1).distinctCount()).isEqualTo(3000);
    assertThat(estimate(statistics, window))
        .isCloseTo(Tables.count(TOWNS, window), withinPercentage(8));
  }

  @Test
  void anInterruptCancels() {
    Analyzer interrupting = SMALL.progress(rows -> Thread.currentThread().interrupt());
    assertThatThrownBy(() -> interrupting.analyze(TOWNS)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void columnsThatRepeatAPointAreThatPoint() {
    TableStatistics statistics = SMALL.analyze(TOWNS);
    double expected = estimate(statistics, new Region.Window(Tables.PLACE, 40, 55, 50, 70));
    assertThat(expected).isGreaterThan(300);
    assertThat(
            estimate(statistics, Region.and(Region.between(3, 40, 50), Region.between(2, 55, 70))))
        .isEqualTo(expected);
    assertThat(estimate(statistics, new Region.Window(Place.of(2, 3), 55, 40, 70, 50)))
        .isEqualTo(expected);
  }

  @Test
  void aMapIsToldFromMeasurements() {
    List<Column> columns = Tables.columns("a REAL", "b REAL");
    Rows map =
        Tables.generate(
            columns,
            3000,
            (i, random) -> {
              Point point = Tables.townPoint(random);
              return new Object[] {point.getY() - 50, point.getX() + 60};
            });
    Rows measurements =
        Tables.generate(
            columns,
            3000,
            (i, random) -> {
              double size = random.nextGaussian();
              return new Object[] {30 + 5 * size, 20 + 3 * size + random.nextGaussian()};
            });
    Analyzer euler = SMALL.kind("euler++");
    assertThat(euler.analyze(map).synopses().get(0).group().places())
        .containsExactly(Place.of(1, 0));
    assertThat(euler.analyze(measurements).synopses()).isEmpty();
    assertThat(euler.place("a", "b").analyze(measurements).synopses()).hasSize(1);
  }

  @Test
  void aPointOfTwoPlainColumnsComesFromTheirHistograms() {
    Rows rows =
        Tables.generate(
            Tables.columns("x REAL", "y REAL"),
            4000,
            (i, random) -> new Object[] {random.nextDouble(), random.nextDouble()});
    Region disc =
        new Region.Spatial(Place.of(0, 1), SpatialRelation.INTERSECTS, point(0.5, 0.5), 0.3);
    Estimate estimate = SMALL.kind("euler++").analyze(rows).estimate(disc).orElseThrow();
    assertThat(estimate.rows()).isCloseTo(Tables.count(rows, disc), withinPercentage(6));
    assertThat(estimate.source()).isEqualTo("histogram(x, y)");
  }
}
