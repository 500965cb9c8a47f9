package dev.rangefinder.benchmarks.experiments;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Points in any number of dimensions, or rectangles in two, as a table that has been surveyed once
 * and can be summarised many times.
 */
final class Dataset {
  private static final GeometryFactory FACTORY = new GeometryFactory();
  private static final Place PLACE = Place.of(0);

  private final String name;
  private final List<Box> objects;
  private final BoxIndex index;
  private final Box bounds;
  private final boolean hasExtents;
  private final List<@Nullable Object[]> rows;
  private final TableStatistics survey;

  /** The objects are in random order. */
  Dataset(String name, List<Box> objects) {
    this.name = name;
    this.objects = objects;
    index = new BoxIndex(objects);
    bounds = objects.stream().reduce(Box::hull).orElseThrow();
    hasExtents = objects.stream().anyMatch(box -> box.width(0) + box.width(1) > 0);
    rows = objects.stream().map(this::rowOf).toList();
    List<Column> columns =
        hasExtents
            ? List.of(new Column("box", ColumnType.GEOMETRY))
            : axes().mapToObj(d -> new Column("x" + d, ColumnType.REAL)).toList();
    survey = Analyzer.create().kind("sample").budget(32 << 10).analyze(Rows.of(columns, rows));
  }

  static Dataset ofPoints(String name, Stream<double[]> points) {
    return new Dataset(name, points.map(point -> new Box(point, point)).toList());
  }

  String name() {
    return name;
  }

  String title() {
    return name + " in " + dimensions() + "-D";
  }

  int size() {
    return objects.size();
  }

  int dimensions() {
    return bounds.dimensions();
  }

  Box bounds() {
    return bounds;
  }

  double[] centre(int object) {
    Box box = objects.get(object);
    return axes().mapToDouble(d -> box.low(d) + box.width(d) / 2).toArray();
  }

  /** Returns the objects' centres in the first so many dimensions. */
  Dataset centres(int dimensions) {
    return ofPoints(
        name, IntStream.range(0, size()).mapToObj(i -> Arrays.copyOf(centre(i), dimensions)));
  }

  Region regionOf(Box query) {
    return hasExtents
        ? new Region.Window(PLACE, query.low(0), query.low(1), query.high(0), query.high(1))
        : new Region.And(
            axes().mapToObj(d -> Region.between(d, query.low(d), query.high(d))).toList());
  }

  /** Returns the rows that meet a query, exactly. */
  List<@Nullable Object[]> select(Box query) {
    return index.meeting(query).mapToObj(rows::get).toList();
  }

  long count(Box query) {
    return index.meeting(query).count();
  }

  /** Builds a synopsis of all columns, with the whole budget to itself. */
  Synopsis build(String kind, int budget, Map<String, ?> settings) {
    return build(kind, budget, settings, 0, size());
  }

  /** As above, with only the rows from {@code first} to {@code end} for a sample. */
  Synopsis build(String kind, int budget, Map<String, ?> settings, int first, int end) {
    SynopsisBuilder builder =
        Kinds.named(kind)
            .builder(new ExperimentContext(budget, settings, rows.subList(first, end)));
    builder.tally().ifPresent(tally -> rows.forEach(tally::add));
    return builder.build();
  }

  private IntStream axes() {
    return IntStream.range(0, dimensions());
  }

  private @Nullable Object[] rowOf(Box box) {
    return hasExtents
        ? new Object[] {FACTORY.toGeometry(envelopeOf(box))}
        : axes().mapToObj(box::low).toArray();
  }

  private static Envelope envelopeOf(Box box) {
    return new Envelope(box.low(0), box.high(0), box.low(1), box.high(1));
  }

  /** What an analysis would hand to the kind. */
  private final class ExperimentContext implements BuildContext {
    private final int budget;
    private final Map<String, ?> settings;
    private final List<@Nullable Object[]> sample;

    ExperimentContext(int budget, Map<String, ?> settings, List<@Nullable Object[]> sample) {
      this.budget = budget;
      this.settings = settings;
      this.sample = sample;
    }

    @Override
    public int budget() {
      return budget;
    }

    @Override
    public long seed() {
      return 0;
    }

    @Override
    public <T> T get(Setting<T> setting) {
      Object value = settings.get(setting.name());
      return value == null ? setting.defaultValue() : setting.parse(value.toString());
    }

    @Override
    public List<@Nullable Object[]> sample() {
      return sample;
    }

    @Override
    public Envelope extent(Place place) {
      return envelopeOf(bounds);
    }

    @Override
    public ColumnGroup group() {
      return hasExtents
          ? ColumnGroup.of(PLACE)
          : new ColumnGroup(List.of(), axes().boxed().toList());
    }

    @Override
    public long rowCount() {
      return size();
    }

    @Override
    public ColumnStatistics column(int ordinal) {
      return survey.column(ordinal);
    }
  }
}
