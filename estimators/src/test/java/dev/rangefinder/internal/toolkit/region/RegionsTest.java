package dev.rangefinder.internal.toolkit.region;

import static dev.rangefinder.testing.Tables.PLACE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RegionsTest {
  private static Region randomRegion(Random random, int depth) {
    int low = random.nextInt(6);
    return switch (random.nextInt(depth == 0 ? 5 : 9)) {
      case 0 -> Region.between(1, low, low + random.nextInt(4) - 1);
      case 1 -> Region.equalTo(2, "v" + low);
      case 2 -> new Region.IsNull(random.nextInt(3));
      case 3 -> new Region.Window(PLACE, low, 0, low + random.nextInt(4), 1 + random.nextInt(5));
      case 4 -> new Region.Spatial(PLACE, SpatialRelation.INTERSECTS, Tables.point(2, 2), low);
      case 5 -> Region.not(randomRegion(random, depth - 1));
      case 6 -> Region.or(randomRegion(random, depth - 1), randomRegion(random, depth - 1));
      default -> Region.and(randomRegion(random, depth - 1), randomRegion(random, depth - 1));
    };
  }

  @Test
  void simplifyingKeepsTheRows() {
    List<Object[]> rows =
        Tables.list(
            Tables.generate(
                Tables.columns("geom GEOMETRY", "n INTEGER", "t TEXT"),
                60,
                (i, random) ->
                    new Object[] {
                      i % 7 == 0 ? null : Tables.point(random.nextInt(7), random.nextInt(7)),
                      i % 5 == 0 ? null : (Long) random.nextLong(7),
                      i % 6 == 0 ? null : "v" + random.nextInt(6)
                    }));
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      Region region = randomRegion(random, 4);
      assertThat(rows.stream().map(RegionMatcher.of(Regions.simplify(region))::test).toList())
          .as("%s", region)
          .isEqualTo(rows.stream().map(RegionMatcher.of(region)::test).toList());
    }
  }

  @Test
  void spellingsOfOneConditionBecomeOne() {
    double far = Double.POSITIVE_INFINITY;
    assertThat(Regions.simplify(Region.and(Region.between(1, 2, far), Region.between(1, -far, 5))))
        .isEqualTo(Region.between(1, 2, 5));
    Region window = new Region.Window(PLACE, 0, 0, 1, 1);
    Region rectangle =
        new Region.Spatial(PLACE, SpatialRelation.INTERSECTS, Tables.box(0, 0, 1, 1), 0);
    assertThat(
            Regions.simplify(Region.and(rectangle, window, new Region.Window(PLACE, 0, 0, 2, 2))))
        .isEqualTo(window);
    assertThat(Regions.simplify(Region.and(window, Region.not(rectangle))))
        .isEqualTo(Region.none());
  }
}
