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
      Notation.DATE.bit()
          | Notation.TIMESTAMP.bit()
          | Notation.DAY_FIRST
          | Notation.MONTH_FIRST
          | Notation.TIME.bit()
          | TEXT;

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

  static GeoJsonFile open(TextFile text, ReadOptions options) {
    GeoJsonFile file = new GeoJsonFile(text);
    file.findColumns(options);
    return file;
  }

  private void findColumns(ReadOptions options) {
    Map<String, ColumnProfile> properties = new LinkedHashMap<>();
    ColumnProfile id = new ColumnProfile();
    try (GeoJsonFeatures features = new GeoJsonFeatures(file)) {
      for (JsonNode feature = features.next(); feature != null; feature = features.next()) {
        rowCount++;
        add(id, feature.path("id"), features.line());
        for (Map.Entry<String, JsonNode> property : feature.path("properties").properties()) {
          ColumnProfile profile =
              properties.computeIfAbsent(property.getKey(), key -> new ColumnProfile());
          add(profile, property.getValue(), features.line());
        }
        if (properties.size() > CsvRecords.MOST_FIELDS) {
          throw new DataFileException(
              file.path(),
              features.line(),
              "a table may have at most " + CsvRecords.MOST_FIELDS + " columns");
        }
      }
    }
    NotationChooser chooser =
        new NotationChooser(file.path(), ',', options, List.copyOf(properties.values()), warnings);
    List<Field> found = new ArrayList<>();
    if (!id.isEmpty()) {
      boolean taken = properties.keySet().stream().anyMatch("id"::equalsIgnoreCase);
      found.add(
          new Field(
              taken ? "feature_id" : "id", chooser.chooseOrText("id", id), f -> f.path("id")));
    }
    properties.forEach(
        (key, profile) ->
            found.add(
                new Field(
                    key, chooser.chooseOrText(key, profile), f -> f.path("properties").path(key))));
    found.add(new Field("geom", Notation.GEOMETRY, feature -> feature.path("geometry")));
    List<String> names =
        ColumnNames.distinct(file.path(), found.stream().map(Field::name).toList(), warnings);
    for (int i = 0; i < names.size(); i++) {
      fields.add(new Field(names.get(i), found.get(i).notation, found.get(i).place));
    }
  }

  private static void add(ColumnProfile profile, JsonNode value, long line) {
    if (!value.isNull() && !value.isMissingNode()) {
      profile.add(textOf(value), notationsOf(value), line);
    }
  }

  private static String textOf(JsonNode value) {
    return value.isContainerNode() ? value.toString() : value.asText();
  }

  private static int notationsOf(JsonNode value) {
    return switch (value.getNodeType()) {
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
        default -> field.notation.read(textOf(value));
      };
    } catch (IllegalArgumentException e) {
      throw new DataFileException(file.path(), line, field.name, String.valueOf(e.getMessage()));
    }
  }
}
