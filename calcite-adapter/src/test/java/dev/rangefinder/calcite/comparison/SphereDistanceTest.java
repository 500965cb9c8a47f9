package dev.rangefinder.calcite.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.rangefinder.calcite.internal.exec.RandomGeometries;
import dev.rangefinder.calcite.internal.function.SpatialFunctions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;

/** {@code ST_DistanceSphere} against PostGIS's. */
class SphereDistanceTest {
  @Test
  void agreesOnShapesAllOverTheGlobe() throws SQLException {
    if (!PostgresServer.isPresent()) {
      abort(PostgresServer.NOTICE);
    }
    Random random = new Random(1);
    RandomGeometries shapes = new RandomGeometries(random, false);
    try (Connection connection =
            DriverManager.getConnection(System.getenv("RANGEFINDER_POSTGIS_URL"));
        PreparedStatement query =
            connection.prepareStatement(
                "SELECT ST_DistanceSphere(ST_GeomFromText(?), ST_GeomFromText(?))")) {
      for (int i = 0; i < 400; i++) {
        double east = i % 3 == 0 ? 172 : 340 * random.nextDouble() - 170;
        double north = i % 4 == 0 ? 70 : 140 * random.nextDouble() - 80;
        Geometry first = moved(shapes.next(), east, north);
        Geometry second =
            moved(shapes.next(), east + 12 * random.nextGaussian(), north + random.nextDouble());
        query.setString(1, first.toText());
        query.setString(2, second.toText());
        try (ResultSet result = query.executeQuery()) {
          Double expected = result.next() ? (Double) result.getObject(1) : null;
          var ours =
              assertThat(SpatialFunctions.distanceSphere(first, second))
                  .as("%s to %s", first, second);
          if (expected == null) {
            ours.isNull();
          } else {
            ours.isCloseTo(expected, within(0.01));
          }
        }
      }
    }
  }

  private static Geometry moved(Geometry shape, double east, double north) {
    return AffineTransformation.translationInstance(east, north).transform(shape);
  }
}
