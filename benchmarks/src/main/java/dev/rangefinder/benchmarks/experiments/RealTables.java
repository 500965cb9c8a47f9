package dev.rangefinder.benchmarks.experiments;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Envelopes;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Point;

/** The tables of a folder, chosen by their shape and size and thinned to a random sample. */
final class RealTables {
  /** Fewer rows than this tell nothing. */
  private static final int LEAST_ROWS = 1_000;

  private static final int LEAST_NUMBERS = 3;
  private static final int MOST_NUMBERS = 80;
  private static final int PEEKED_ROWS = 100;

  private enum Content {
    POINTS,
    SHAPES,
    NUMBERS,
    OTHER
  }

  /** A table, with the ordinals of its first geometry column or else of its numeric ones. */
  private record RealTable(String name, DataFile file, Content content, int[] ordinals) {}

  /** The largest first. */
  private final List<RealTable> tables;

  private RealTables(List<RealTable> tables) {
    this.tables = tables;
  }

  static RealTables none() {
    return new RealTables(List.of());
  }

  static RealTables in(Path folder) throws IOException {
    checkArgument(Files.isDirectory(folder), "%s is not a folder", folder);

    List<RealTable> tables =
        DataFiles.tablesIn(List.of(folder)).entrySet().stream()
            .map(table -> of(table.getKey(), table.getValue().open(ReadOptions.NONE)))
            .filter(table -> table.content != Content.OTHER && table.file.rowCount() >= LEAST_ROWS)
            .sorted(Comparator.comparingLong(table -> -table.file.rowCount()))
            .toList();
    checkArgument(
        !tables.isEmpty(),
        "%s holds no table of %s rows with a geometry or %s numeric columns",
        folder,
        LEAST_ROWS,
        LEAST_NUMBERS);
    return new RealTables(tables);
  }

  /** The bounding boxes of the two largest tables of lines or polygons. */
  Stream<Dataset> shapes(int rows) {
    return holding(Content.SHAPES).limit(2).map(table -> load(table, rows));
  }

  /** The two largest tables of points. */
  Stream<Dataset> points(int rows) {
    return holding(Content.POINTS).limit(2).map(table -> load(table, rows));
  }

  /** The largest table of numbers, if there is one. */
  Stream<Dataset> longest(int rows) {
    return holding(Content.NUMBERS).limit(1).map(table -> load(table, rows));
  }

  /** The table of most numeric columns, if there is one. */
  Stream<Dataset> widest(int rows) {
    return holding(Content.NUMBERS)
        .max(Comparator.comparingInt(table -> table.ordinals.length))
        .stream()
        .map(table -> load(table, rows));
  }

  private Stream<RealTable> holding(Content content) {
    return tables.stream().filter(table -> table.content == content);
  }

  private static RealTable of(String name, DataFile file) {
    int[] geometry = ordinals(file, type -> type == ColumnType.GEOMETRY).limit(1).toArray();
    if (geometry.length > 0) {
      return new RealTable(
          name, file, holdsPoints(file, geometry[0]) ? Content.POINTS : Content.SHAPES, geometry);
    }
    int[] numbers = ordinals(file, ColumnType::isNumeric).limit(MOST_NUMBERS).toArray();
    return new RealTable(
        name, file, numbers.length >= LEAST_NUMBERS ? Content.NUMBERS : Content.OTHER, numbers);
  }

  private static IntStream ordinals(DataFile file, Predicate<ColumnType> test) {
    return IntStream.range(0, file.columns().size())
        .filter(c -> test.test(file.columns().get(c).type()));
  }

  private static boolean holdsPoints(DataFile file, int column) {
    try (RowCursor rows = file.cursor()) {
      return Stream.generate(rows::next)
          .takeWhile(Objects::nonNull)
          .limit(PEEKED_ROWS)
          .allMatch(row -> row[column] == null || row[column] instanceof Point);
    }
  }

  private static Dataset load(RealTable table, int rows) {
    Random random = new Random(6);
    List<Box> objects = new ArrayList<>();
    double share = (double) rows / table.file.rowCount();
    table.file.scan(
        0,
        row -> {
          if (random.nextDouble() < share) {
            objectOf(table, row).ifPresent(objects::add);
          }
        });
    checkArgument(
        objects.size() >= LEAST_ROWS / 2, "too few rows of %s have all their values", table.name);
    Collections.shuffle(objects, random);
    return new Dataset(table.name, objects);
  }

  private static Optional<Box> objectOf(RealTable table, @Nullable Object[] row) {
    if (table.content != Content.NUMBERS) {
      return Optional.ofNullable(Envelopes.of(Place.of(table.ordinals[0]), row))
          .map(
              box ->
                  new Box(
                      new double[] {box.getMinX(), box.getMinY()},
                      new double[] {box.getMaxX(), box.getMaxY()}));
    }
    double[] point =
        Arrays.stream(table.ordinals)
            .mapToDouble(c -> row[c] instanceof Number number ? number.doubleValue() : Double.NaN)
            .toArray();
    return Arrays.stream(point).allMatch(Double::isFinite)
        ? Optional.of(new Box(point, point))
        : Optional.empty();
  }
}
