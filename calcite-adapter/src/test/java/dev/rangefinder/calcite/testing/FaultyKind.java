package dev.rangefinder.calcite.testing;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.Column;
import java.util.List;
import java.util.OptionalDouble;

/** A third party's kind that builds, and then fails at every question. */
public final class FaultyKind implements SynopsisKind {
  private enum Fault {
    THROW,
    NAN
  }

  private static final Setting<Fault> FAULT = Setting.choice("fault", Fault.THROW);

  @Override
  public String name() {
    return "faulty";
  }

  @Override
  public String covers() {
    return "places";
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(FAULT);
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    return offered.places().stream().map(ColumnGroup::of).toList();
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    return () -> new Faulty(context.get(FAULT));
  }

  @Override
  public Synopsis read(byte[] bytes, SynopsisContext context) {
    return new Faulty(Fault.values()[bytes[0]]);
  }

  private record Faulty(Fault fault) implements Synopsis {
    @Override
    public OptionalDouble estimate(Region region) {
      if (fault == Fault.THROW) {
        throw new IllegalStateException("out of order");
      }
      return OptionalDouble.of(Double.NaN);
    }

    @Override
    public byte[] toBytes() {
      return new byte[] {(byte) fault.ordinal()};
    }
  }
}
