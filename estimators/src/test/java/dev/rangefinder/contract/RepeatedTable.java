package dev.rangefinder.contract;

import dev.rangefinder.internal.space.Envelopes;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** A table of one synopsis that holds each of some rows 2^doublings times. */
record RepeatedTable(TableStatistics once, List<@Nullable Object[]> sample, int doublings)
    implements BuildContext {
  Synopsis build(SynopsisKind kind) {
    SynopsisBuilder builder = kind.builder(this);
    builder.tally().ifPresent(tally -> fill(tally));
    return kind.read(builder.build().toBytes(), this);
  }

  @SuppressWarnings("unchecked")
  private <T extends Tally<T>> void fill(Tally<T> tally) {
    T rows = tally.fork(0);
    sample.forEach(rows::add);
    for (int i = 0; i < doublings; i++) {
      T copy = tally.fork(i + 1);
      copy.merge(rows);
      rows.merge(copy);
    }
    tally.merge(rows);
  }

  @Override
  public int budget() {
    return SynopsisKindContract.BUDGET;
  }

  @Override
  public long seed() {
    return 0;
  }

  @Override
  public <T> T get(Setting<T> setting) {
    return setting.defaultValue();
  }

  @Override
  public Envelope extent(Place place) {
    Envelope extent = new Envelope();
    Envelopes.of(place, sample).forEach(extent::expandToInclude);
    return extent;
  }

  @Override
  public ColumnGroup group() {
    return TableSummary.of(once).members().get(0).group();
  }

  @Override
  public long rowCount() {
    return (long) sample.size() << doublings;
  }

  @Override
  public ColumnStatistics column(int ordinal) {
    return once.column(ordinal);
  }
}
