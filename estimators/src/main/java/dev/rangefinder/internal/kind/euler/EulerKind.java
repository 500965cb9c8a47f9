package dev.rangefinder.internal.kind.euler;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;

/** The two kinds that keep an Euler histogram. They differ only in how they read it. */
public abstract sealed class EulerKind implements SynopsisKind {
  private final String name;
  private final boolean snapsOutward;

  private EulerKind(String name, boolean snapsOutward) {
    this.name = name;
    this.snapsOutward = snapsOutward;
  }

  /** Euler++, which takes a share of each partly covered cell; see {@link EulerSums}. */
  public static final class EulerPlusPlus extends EulerKind {
    /** For {@link java.util.ServiceLoader}. */
    public EulerPlusPlus() {
      super("euler++", false);
    }
  }

  /** The baseline of AQWA, which snaps a window outward and so never counts too few boxes. */
  public static final class PlainEuler extends EulerKind {
    /** For {@link java.util.ServiceLoader}. */
    public PlainEuler() {
      super("euler", true);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String covers() {
    return "one geometry column, or two numeric columns declared as a place";
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    return offered.places().stream().map(ColumnGroup::of).toList();
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    Place place = placeOf(context);
    GridLayout grid = GridLayout.of(place, context);
    EulerTally tally = new EulerTally(place, new EulerCounters(grid.x(), grid.y()));
    return new SynopsisBuilder() {
      @Override
      public Optional<Tally<?>> tally() {
        return Optional.of(tally);
      }

      @Override
      public Synopsis build() {
        return new EulerSynopsis(place, new EulerSums(tally.counters()), snapsOutward);
      }
    };
  }

  @Override
  public Synopsis read(byte[] bytes, SynopsisContext context) {
    return new EulerSynopsis(
        placeOf(context), new EulerSums(EulerCounters.fromBytes(bytes)), snapsOutward);
  }

  private Place placeOf(SynopsisContext context) {
    ColumnGroup group = context.group();
    checkArgument(
        group.places().size() == 1 && group.columns().isEmpty(), "%s covers %s", name, covers());
    return group.places().get(0);
  }
}
