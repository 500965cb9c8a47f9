package dev.rangefinder.synopsis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.join.JoinEstimator;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** A synopsis that has only the public interface gets the estimates that a built-in one does. */
class CapabilitiesTest {
  private static final Place GEOM = Place.of(0);

  private static final TableSummary PARKS =
      analyse(300, random -> Tables.townPoint(random).buffer(1 + random.nextDouble(), 1));
  private static final TableSummary SHOPS = analyse(3000, Tables::townPoint);

  /** The second column says in which half of the map a row lies. */
  private static TableSummary analyse(int size, Function<Random, Geometry> shapes) {
    Rows rows =
        Tables.generate(
            Tables.columns("geom GEOMETRY", "half TEXT"),
            size,
            (i, random) -> {
              Geometry shape = shapes.apply(random);
              return new Object[] {shape, shape.getCentroid().getX() < 50 ? "west" : "east"};
            });
    return TableSummary.of(Analyzer.create().budget(16 << 10).analyze(rows));
  }

  private static TableSummary relayed(TableSummary table, UnaryOperator<double[]> shares) {
    GroupSynopsis own = table.groupSynopses().get(0);
    return new TableSummary(
        table.base(),
        List.of(new GroupSynopsis("theirs", own.group(), new ThirdParty(own.synopsis(), shares))));
  }

  private static Optional<Double> join(
      TableStatistics parks, String parkHalf, TableStatistics shops, String shopHalf) {
    JoinGraph.Operand geom = new JoinGraph.Operand(GEOM);
    return new JoinEstimator()
        .estimate(
            new JoinGraph(
                List.of(
                    new JoinGraph.Input(parks, Region.equalTo(1, parkHalf)),
                    new JoinGraph.Input(shops, Region.equalTo(1, shopHalf))),
                List.of(new JoinGraph.Spatial(0, geom, SpatialRelation.CONTAINS, 1, geom, 0))))
        .map(Estimate::rows);
  }

  @Test
  void listedCellsKeepTheirShapesAndShares() {
    TableSummary parks = relayed(PARKS, shares -> shares);
    TableSummary shops = relayed(SHOPS, shares -> shares);
    double builtIn = join(PARKS, "west", SHOPS, "west").orElseThrow();

    assertThat(join(parks, "west", shops, "west").orElseThrow())
        .isCloseTo(builtIn, withinPercentage(0.01));
    assertThat(join(parks, "west", shops, "east").orElseThrow()).isLessThan(builtIn / 10);
    assertThat(outlines(parks)).isPositive().isEqualTo(outlines(PARKS));
  }

  private static long outlines(TableStatistics table) {
    CellList cells = table.map(GEOM).orElseThrow().cells();
    return IntStream.range(0, cells.size())
        .filter(i -> cells.shape(i).orElseThrow().outline() != null)
        .count();
  }

  @Test
  void bucketsReachTheMap() {
    assertThat(relayed(SHOPS, shares -> shares).map(GEOM).orElseThrow().buckets())
        .containsExactly(new Envelope(0, 50, 0, 100));
  }

  @Test
  void aSynopsisMayKeepTheSharesThatItGives() {
    double[] kept = new double[SHOPS.cells(GEOM).orElseThrow().size()];
    Arrays.fill(kept, 1);
    assertThat(join(PARKS, "west", relayed(SHOPS, shares -> kept), "west")).isPresent();
    assertThat(kept).containsOnly(1);
  }

  @Test
  void sharesThatDoNotFitTheCellsCostOnlyTheEstimate() {
    assertThat(join(PARKS, "west", relayed(SHOPS, shares -> new double[1]), "west")).isEmpty();
  }

  /** Passes on what another synopsis knows, as plain values. */
  private record ThirdParty(Synopsis source, UnaryOperator<double[]> shares) implements Synopsis {
    @Override
    public OptionalDouble estimate(Region region) {
      return source.estimate(region);
    }

    @Override
    public Optional<CellList> cellList(Place place) {
      return source.cellList(place).map(PlainCells::new);
    }

    @Override
    public Optional<double[]> cellShares(Place place, Region region) {
      return source.cellShares(place, region).map(shares);
    }

    @Override
    public List<Envelope> buckets(Place place) {
      return List.of(new Envelope(0, 50, 0, 100));
    }

    @Override
    public byte[] toBytes() {
      return source.toBytes();
    }
  }

  private record PlainCells(CellList source) implements CellList {
    @Override
    public int size() {
      return source.size();
    }

    @Override
    public Cell cell(int index) {
      return source.cell(index);
    }

    @Override
    public Optional<CellShape> shape(int index) {
      return source.shape(index);
    }
  }
}
