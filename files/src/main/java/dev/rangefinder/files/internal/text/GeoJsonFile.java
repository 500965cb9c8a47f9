package dev.rangefinder.files.internal.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangefinder.files.internal.column.ColumnNames;
import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.column.NotationChooser;
import dev.rangefinder.files.internal.column.NotationParser;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.io.FileExtensions;
import dev.rangefinder.files.internal.value.GeoJsonGeometry;
import dev.rangefinder.files.internal.value.Notation;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GeoJSON features as rows: {@code id} if any has one, the properties, then {@code geom}. */
public final class GeoJsonFile implements DataFile {
  private static final long serialVersionUID = 1;
  private static final Pattern START =
      Pattern.compile("(?:ï»¿)?(?:[\\s\\x1e]|//.*+)*+(?:\\x1e|\\[\\s*[{\\]]|\\{\\s*[\"}/])");
  private static final int TEXT = Notation.TEXT.bit();

  private static final int WHOLE = Notation.INTEGER.bit() | Notation.ofType(ColumnType.REAL) | TEXT;

  /** JSON has no dates, and many writers quote their numbers. Any other string stays one. */
  private static final int NOT_IN_STRINGS = Notation.BOOLEAN.bit() | Notation.GEOMETRY.bit();

  private final TextFile file;
  private final Set<String> nulls;
  private final List<String> warnings = new ArrayList<>();
  private final List<FeatureColumn> fields = new ArrayList<>();
  private long rowCount;

  /**
   * A column, and where it is in a feature.
   *
   * @param isProperty whether {@code key} names a property, and not a member of the feature
   */
  private record FeatureColumn(String name, ValueParser parser, String key, boolean isProperty)
      implements Serializable {}

  private GeoJsonFile(TextFile file, Set<String> nulls) {
    this.file = file;
    this.nulls = nulls;
  }

  /** Whether a text is JSON, by its start or its name. */
  public static boolean holds(TextFile file) {
    return START.matcher(file.glimpse()).lookingAt() || FileExtensions.isJson(file.path());
  }

  /** Reads a file once, to find its columns. */
  public static GeoJsonFile open(TextFile unicode, ReadOptions options) {
    return unicode.decoded(
        options.encoding() == null ? null : options.encoding().name(),
        (text, warnings) -> {
          GeoJsonFile file = new GeoJsonFile(text, options.nulls());
          file.warnings.addAll(warnings);
          file.findColumns(options);
          return file;
        });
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
        if (properties.size() > FileErrors.MOST_COLUMNS) {
          throw FileErrors.of(file.path(), features.line(), FileErrors.TOO_WIDE);
        }
      }
    }
    List<String> written = new ArrayList<>();
    if (!id.isEmpty()) {
      written.add(
          properties.keySet().stream().anyMatch("id"::equalsIgnoreCase) ? "feature_id" : "id");
    }
    written.addAll(properties.keySet());
    written.add("geom");
    Iterator<String> names = ColumnNames.distinct(file.path(), written, warnings).iterator();
    NotationChooser chooser =
        new NotationChooser(file.path(), ',', options, List.copyOf(properties.values()), warnings);
    if (!id.isEmpty()) {
      String name = names.next();
      fields.add(new FeatureColumn(name, chooser.parserOrText(name, id), "id", false));
    }
    properties.forEach(
        (key, profile) -> {
          String name = names.next();
          fields.add(new FeatureColumn(name, chooser.parserOrText(name, profile), key, true));
        });
    fields.add(
        new FeatureColumn(names.next(), new NotationParser(Notation.GEOMETRY), "geometry", false));
  }

  private void add(ColumnProfile profile, JsonNode value, long line) {
    if (!isNull(value)) {
      profile.add(textOf(value).trim(), notationsOf(value), line);
    }
  }

  private boolean isNull(JsonNode value) {
    return value.isNull()
        || value.isMissingNode()
        || (!nulls.isEmpty() && value.isValueNode() && nulls.contains(value.asText()));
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
        yield value.isIntegralNumber() ? WHOLE : Notation.DECIMAL_POINT.bit() | TEXT;
      }
      case STRING -> {
        int fits = Notation.fitting(value.textValue().trim());
        yield fits == Notation.ALL ? fits : fits & ~NOT_IN_STRINGS;
      }
      default -> TEXT;
    };
  }

  @Override
  public List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name, field.parser.type())).toList();
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public RowCursor cursor(int part, BitSet wanted) {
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

  private @Nullable Object valueOf(JsonNode feature, FeatureColumn field, long line) {
    JsonNode value = (field.isProperty ? feature.path("properties") : feature).path(field.key);
    if (isNull(value)) {
      return null;
    }
    try {
      if (field.parser.type() == ColumnType.GEOMETRY && !(field.isProperty && value.isTextual())) {
        return GeoJsonGeometry.of(value);
      } else if (field.parser.type() == ColumnType.REAL && value.isNumber()) {
        return value.doubleValue();
      }
      return field.parser.parse(textOf(value));
    } catch (IllegalArgumentException e) {
      throw FileErrors.of(file.path(), line, field.name, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      throw FileErrors.of(file.path(), line, field.name, FileErrors.outOfMemory("this value"));
    }
  }
}
