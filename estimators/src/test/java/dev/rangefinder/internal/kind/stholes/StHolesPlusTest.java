package dev.rangefinder.internal.kind.stholes;

import static dev.rangefinder.testing.Tables.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.math.Quantiles;
import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

class StHolesPlusTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "stholes+";
  }

  @Override
  protected Map<String, String> settings() {
    return Map.of("training_queries", "400");
  }

  @ParameterizedTest
  @ValueSource(doubles = {12, 60, -300, 5_000})
  void feedbackFollowsRowsThatHaveShifted(double shift) {
    List<Geometry> before = Fixtures.clustered(3_000, 0);
    List<Geometry> after =
        before.stream()
            .<Geometry>map(p -> Tables.point(p.getCoordinate().x + shift, p.getCoordinate().y + 9))
            .toList();
    Rows table = Fixtures.of(after);
    TableStatistics statistics = analyzer().analyze(Fixtures.of(before));
    Random random = new Random(5);
    double[] errors = new double[200];
    for (int i = 0; i < errors.length; i++) {
      Coordinate at = after.get(random.nextInt(after.size())).getCoordinate();
      double half = random.nextDouble(1, 6);
      Region window = Fixtures.window(at.x - half, at.y - half, at.x + half, at.y + half);
      List<@Nullable Object[]> result = Fixtures.select(table, window);
      double ratio = Math.max(1, estimate(statistics, window)) / result.size();
      errors[i] = Math.max(ratio, 1 / ratio);
      statistics = statistics.refine(List.of(new Feedback(window, result.size(), result)));
    }
    assertThat(Quantiles.median().compute(Arrays.copyOf(errors, 5))).isGreaterThan(2);
    assertThat(Quantiles.median().compute(Arrays.copyOfRange(errors, 150, 200))).isLessThan(1.2);
  }

  @Test
  void feedbackScalesASampleOfTheResult() {
    Rows table = Fixtures.of(Fixtures.clustered(3_000, 0));
    Region window = Fixtures.window(17, 66, 21, 72);
    List<@Nullable Object[]> result = Fixtures.select(table, window);
    Feedback grown = new Feedback(window, 4.0 * result.size(), result);
    assertThat(estimate(analyzer().analyze(table).refine(List.of(grown)), window))
        .isCloseTo(grown.rowCount(), withinPercentage(20));
  }

  @Test
  void equalityHasAVolumeOnWholeNumbersAndOnFrequentReals() {
    Random random = new Random(6);
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (int i = 0; i < 3_000; i++) {
      long day = i % 10;
      rows.add(new Object[] {day, day < 3 ? 0.0 : random.nextDouble(50), day == 9 ? null : day});
    }
    TableStatistics statistics =
        analyzer().analyze(Fixtures.of(rows, ColumnType.DATE, ColumnType.REAL, ColumnType.INTEGER));
    Region zero = Region.between(1, 0, 0);
    assertThat(estimate(statistics, Region.and(zero, Region.between(0, 2, 2))))
        .isCloseTo(300, withinPercentage(20));
    assertThat(estimate(statistics, Region.and(zero, Region.between(0, 6, 6)))).isLessThan(30);
    assertThat(estimate(statistics, Region.and(new Region.IsNull(2), Region.between(0, 9, 9))))
        .isCloseTo(300, withinPercentage(20));
  }

  @Test
  void twoPlainColumnsServeAsAPlace() {
    List<@Nullable Object[]> diagonal = new ArrayList<>();
    IntStream.range(0, 2_000).forEach(i -> diagonal.add(new Object[] {i % 100, i / 2 % 50 * 2}));
    TableStatistics statistics =
        analyzer().analyze(Fixtures.of(diagonal, ColumnType.INTEGER, ColumnType.INTEGER));
    Region disc =
        new Region.Spatial(Place.of(0, 1), SpatialRelation.INTERSECTS, Tables.point(50, 50), 20);
    assertThat(estimate(statistics, disc))
        .isCloseTo(2_000 * 0.4 / Math.sqrt(2), withinPercentage(15));
  }

  @Test
  void aResolutionMustBeAPowerOfTwo() {
    assertThatThrownBy(() -> analyzer().setting("resolution", "100").analyze(Fixtures.mixed(10)))
        .hasMessage("setting resolution must be a power of two, such as 64, not 100");
  }
}
