package dev.rangefinder.cli.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangefinder.cli.internal.value.Notation;
import dev.rangefinder.table.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GeoJSON features as rows: {@code id} if any has one, the properties, then {@code geom}. */
final class GeoJsonFile implements DataFile {
  private static final Pattern START =
      Pattern.compile("(?:[\\s\\x1e]|//.*+)*+(?:\\x1e|\\[\\s*[{\\]]|\\{\\s*[\"}/])");
  private static final int TEXT = Notation.TEXT.bit();

  /** JSON has no dates, so they come as strings. Any other string stays one. */
  private static final int IN_STRINGS =
      Notation.DATE.bit() | Notation.TIMESTAMP.bit() | Notation.TIME.bit() | TEXT;

  private final TextFile file;
  private final List<String> warnings = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private long rowCount;

  /** A column, and its place in a feature. */
  private record Field(String name, Notation notation, Function<JsonNode, JsonNode> place) {}

  private GeoJsonFile(TextFile file) {
    this.file = file;
  }

  static boolean holds(TextFile file) {
    return START.matcher(file.head()).lookingAt() || FileNames.isJson(file.path());
  }

  static GeoJsonFile open(TextFile text) {
    GeoJsonFile file = new GeoJsonFile(text);
    file.findColumns();
    return file;
  }

  private void findColumns() {
    Map<String, Integer> properties = new LinkedHashMap<>();
    int id = Notation.ALL;
    try (GeoJsonFeatures features = new GeoJsonFeatures(file)) {
      for (JsonNode feature = features.next(); feature != null; feature = features.next()) {
        rowCount++;
        id &= notationsOf(feature.path("id"));
        for (Map.Entry<String, JsonNode> property : feature.path("properties").properties()) {
          properties.merge(property.getKey(), notationsOf(property.getValue()), (a, b) -> a & b);
        }
        if (properties.size() > CsvRecords.MOST_FIELDS) {
          throw new DataFileException(
              file.path(),
              features.line(),
              "a table may have at most " + CsvRecords.MOST_FIELDS + " columns");
        }
      }
    }
    List<Field> found = new ArrayList<>();
    if (id != Notation.ALL) {
      boolean taken = properties.keySet().stream().anyMatch("id"::equalsIgnoreCase);
      found.add(new Field(taken ? "feature_id" : "id", choose(id), feature -> feature.path("id")));
    }
    properties.forEach(
        (key, fits) ->
            found.add(new Field(key, choose(fits), f -> f.path("properties").path(key))));
    found.add(new Field("geom", Notation.GEOMETRY, feature -> feature.path("geometry")));
    List<String> names =
        ColumnNames.distinct(file.path(), found.stream().map(Field::name).toList(), warnings);
    for (int i = 0; i < names.size(); i++) {
      fields.add(new Field(names.get(i), found.get(i).notation, found.get(i).place));
    }
  }

  private static int notationsOf(JsonNode value) {
    return switch (value.getNodeType()) {
      case NULL, MISSING -> Notation.ALL;
      case BOOLEAN -> Notation.BOOLEAN.bit() | TEXT;
      case NUMBER -> {
        if (value.isBigInteger()) {
          yield TEXT;
        }
        int whole = value.isIntegralNumber() ? Notation.INTEGER.bit() : 0;
        yield whole | Notation.DECIMAL_POINT.bit() | TEXT;
      }
      case STRING ->
          Notation.meansMissing(value.textValue())
              ? TEXT
              : Notation.fitting(value.textValue()) & IN_STRINGS;
      default -> TEXT;
    };
  }

  private static Notation choose(int notations) {
    return notations == Notation.ALL ? Notation.TEXT : Notation.first(notations);
  }

  @Override
  public List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name, field.notation.type())).toList();
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public RowCursor cursor() {
    GeoJsonFeatures features = new GeoJsonFeatures(file);
    return new RowCursor() {
      @Override
      public @Nullable Object @Nullable [] next() {
        JsonNode feature = features.next();
        return feature == null
            ? null
            : fields.stream().map(field -> valueOf(feature, field, features.line())).toArray();
      }

      @Override
      public void close() {
        features.close();
      }
    };
  }

  private @Nullable Object valueOf(JsonNode feature, Field field, long line) {
    JsonNode value = field.place.apply(feature);
    if (value.isNull() || value.isMissingNode()) {
      return null;
    }
    try {
      return switch (field.notation) {
        case GEOMETRY -> GeoJsonGeometry.of(value);
        case DECIMAL_POINT -> value.doubleValue();
        default -> field.notation.read(value.isContainerNode() ? value.toString() : value.asText());
      };
    } catch (IllegalArgumentException e) {
      throw new DataFileException(file.path(), line, field.name, String.valueOf(e.getMessage()));
    }
  }
}
