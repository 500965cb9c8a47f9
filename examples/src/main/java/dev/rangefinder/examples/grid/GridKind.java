package dev.rangefinder.examples.grid;

import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;

/** A plain grid that counts each row in the square that holds the centre of its box. */
public final class GridKind implements SynopsisKind {
  private static final Setting<Integer> SIDE = Setting.integer("side", 64, 1, 1024);

  @Override
  public String name() {
    return "grid";
  }

  @Override
  public String covers() {
    return "one geometry column";
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(SIDE);
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    return offered.places().stream().map(ColumnGroup::of).toList();
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    Place place = context.group().places().get(0);
    int side = Math.min(context.get(SIDE), Grid.greatestSide(context.budget()));
    GridTally tally = new GridTally(place, context.extent(place), side);
    return new SynopsisBuilder() {
      @Override
      public Optional<Tally<?>> tally() {
        return Optional.of(tally);
      }

      @Override
      public Synopsis build() {
        return tally.toGrid();
      }
    };
  }

  @Override
  public Synopsis read(byte[] bytes, SynopsisContext context) {
    return Grid.read(bytes, context.group().places().get(0));
  }
}
