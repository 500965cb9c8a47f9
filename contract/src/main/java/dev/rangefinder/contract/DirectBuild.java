package dev.rangefinder.contract;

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
import dev.rangefinder.table.Rows;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Builds a table's first synopsis by calling its kind directly, since an analyzer never hands out
 * the synopsis itself.
 *
 * @param analysed the table's statistics, which give the group and the columns' histograms
 * @param doublings the table stands for one that holds each row 2^doublings times
 */
record DirectBuild(
    SynopsisKind kind,
    Map<String, String> settings,
    int budget,
    Rows table,
    TableStatistics analysed,
    int doublings)
    implements BuildContext {

  /** The synopsis as it is after it has been stored and read back. */
  Synopsis synopsis() {
    return kind.read(bytes(), this);
  }

  byte[] bytes() {
    SynopsisBuilder builder = kind.builder(this);
    builder.tally().ifPresent(tally -> fill(tally));
    return builder.build().toBytes();
  }

  private <T extends Tally<T>> void fill(Tally<T> tally) {
    T rows = tally.fork(0);
    SeededTables.list(table).forEach(rows::add);
    for (int i = 0; i < doublings; i++) {
      T copy = tally.fork(i + 1);
      copy.merge(rows);
      rows.merge(copy);
    }
    tally.merge(rows);
  }

  @Override
  public long seed() {
    return 0;
  }

  @Override
  public <T> T get(Setting<T> setting) {
    String text = settings.get(setting.name());
    return text == null ? setting.defaultValue() : setting.parse(text);
  }

  @Override
  public List<@Nullable Object[]> sample() {
    List<@Nullable Object[]> rows = SeededTables.list(table);
    Collections.shuffle(rows, new Random(seed()));
    return rows;
  }

  @Override
  public Envelope extent(Place place) {
    Envelope extent = new Envelope();
    for (@Nullable Object[] row : SeededTables.list(table)) {
      Geometry geometry = place.geometryOf(row);
      if (geometry != null) {
        extent.expandToInclude(geometry.getEnvelopeInternal());
      }
    }
    return extent;
  }

  @Override
  public ColumnGroup group() {
    return analysed.synopses().get(0).group();
  }

  @Override
  public long rowCount() {
    return analysed.rowCount() << doublings;
  }

  @Override
  public ColumnStatistics column(int ordinal) {
    return analysed.column(ordinal);
  }
}
