package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A synopsis of a {@link SpaceKind}: its stored form, and what was read from it. */
public final class SpaceSynopsis implements Synopsis {
  private final byte[] bytes;
  private final Space space;
  private final Distribution distribution;

  SpaceSynopsis(byte[] bytes, Space space, Distribution distribution) {
    this.bytes = bytes;
    this.space = space;
    this.distribution = distribution;
  }

  public Distribution distribution() {
    return distribution;
  }

  @Override
  public OptionalDouble estimate(Region region) {
    return distribution.estimate(region);
  }

  @Override
  public Optional<List<Cell>> cells(Place place) {
    return space.planeOf(place).map(distribution::cells);
  }

  @Override
  public byte[] toBytes() {
    return bytes.clone();
  }
}
