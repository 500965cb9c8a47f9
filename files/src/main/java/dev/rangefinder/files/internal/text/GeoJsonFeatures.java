package dev.rangefinder.files.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.value.JsonText;
import dev.rangefinder.files.internal.value.UserText;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the features of GeoJSON text: any number of collections, features and bare
 * geometries, one after another or in an array. Only one feature is in memory at a time.
 */
final class GeoJsonFeatures implements AutoCloseable {
  private static final JsonMapper JSON =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxStringLength(CsvRecords.LONGEST_FIELD)
                          .build())
                  .build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .build();

  private final TextFile file;
  private final JsonParser parser;

  /** The members so far of the object whose features are being read. */
  private @Nullable ObjectNode collection;

  private boolean collectionHasFeatures;
  private long line;

  GeoJsonFeatures(TextFile file) {
    this.file = file;
    try {
      this.parser = JSON.createParser(new WithoutRecordSeparators(file.openStream()));
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Returns the next feature, or null after the last. */
  @Nullable JsonNode next() {
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        line = parser.currentTokenLocation().getLineNr();
        JsonNode object = objectAt(token);
        if (object != null) {
          return asFeature(object);
        }
      }
      return null;
    } catch (JsonProcessingException e) {
      throw FileErrors.of(file.path(), parser.currentLocation().getLineNr(), JsonText.problemOf(e));
    } catch (OutOfMemoryError e) {
      close();
      throw FileErrors.of(file.path(), line, FileErrors.outOfMemory("this feature"));
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** The line on which the feature starts. */
  long line() {
    return line;
  }

  private @Nullable JsonNode objectAt(JsonToken token) throws IOException {
    ObjectNode outer = collection;
    if (token == JsonToken.START_OBJECT) {
      collectionHasFeatures = outer != null;
      return outer != null ? JSON.readTree(parser) : readUpToFeatures(JSON.createObjectNode());
    } else if (token == JsonToken.END_ARRAY && outer != null) {
      return endCollection(outer);
    } else if (outer != null || token.isScalarValue()) {
      throw FileErrors.of(
          file.path(), line, "expected a feature, but found " + UserText.quoted(parser.getText()));
    }
    return null;
  }

  /** Returns a whole object, or null if it may be a collection, whose features then come next. */
  private @Nullable JsonNode readUpToFeatures(ObjectNode object) throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() == JsonToken.START_ARRAY && key.equals("features") && !isRow(object)) {
        collection = object;
        return null;
      }
      object.set(key, JSON.readTree(parser));
    }
    return object;
  }

  /** The members after "features" may show that the object was a feature after all. */
  private @Nullable JsonNode endCollection(ObjectNode object) throws IOException {
    collection = null;
    readUpToFeatures(object);
    if (isRow(object) && collectionHasFeatures) {
      throw FileErrors.of(
          file.path(), line, "a feature has \"features\" of its own before its \"type\"");
    }
    return isRow(object) ? object : null;
  }

  private static boolean isRow(JsonNode object) {
    String type = object.path("type").asText();
    return type.equalsIgnoreCase("Feature")
        || (object.has("coordinates")
            && !type.isEmpty()
            && !type.equalsIgnoreCase("FeatureCollection"));
  }

  private JsonNode asFeature(JsonNode object) {
    String type = object.path("type").asText();
    if (!type.equalsIgnoreCase("Feature")) {
      if (object.has("coordinates") || object.has("geometries")) {
        return JSON.createObjectNode().set("geometry", object);
      }
      throw FileErrors.of(
          file.path(),
          line,
          "expected a GeoJSON object whose \"type\" is \"Feature\", but "
              + (type.isEmpty() ? "it has none" : "it is " + UserText.quoted(type)));
    }
    JsonNode properties = object.path("properties");
    if (!properties.isObject()
        && !properties.isNull()
        && (properties.isValueNode() || !properties.isEmpty())) {
      throw FileErrors.of(file.path(), line, "\"properties\" must be an object");
    }
    return object;
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** A GeoJSON sequence puts a record separator before each text, where JSON allows a space. */
  private static final class WithoutRecordSeparators extends FilterReader {
    private static final char RECORD_SEPARATOR = 0x1e;

    WithoutRecordSeparators(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      for (int i = offset; i < offset + count; i++) {
        if (buffer[i] == RECORD_SEPARATOR) {
          buffer[i] = ' ';
        }
      }
      return count;
    }
  }
}
