package dev.rangefinder.internal.build;

import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** What the builder of one group's synopsis is given. */
record GroupContext(
    SynopsisContext stored,
    Survey survey,
    int budget,
    long seed,
    Map<String, String> settings,
    BuildThreads threads)
    implements BuildContext, BuildThreads.Lender {
  @Override
  public ColumnGroup group() {
    return stored.group();
  }

  @Override
  public long rowCount() {
    return stored.rowCount();
  }

  @Override
  public ColumnStatistics column(int ordinal) {
    return stored.column(ordinal);
  }

  @Override
  public <T> T get(Setting<T> setting) {
    String text = settings.get(setting.name());
    return text == null ? setting.defaultValue() : setting.parse(text);
  }

  @Override
  public List<@Nullable Object[]> sample() {
    return survey.sample();
  }

  @Override
  public Envelope extent(Place place) {
    return survey.extent(place);
  }
}
