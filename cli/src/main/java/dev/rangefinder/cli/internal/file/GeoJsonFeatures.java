package dev.rangefinder.cli.internal.file;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangefinder.cli.internal.value.Texts;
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
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .build();

  private final TextFile file;
  private final JsonParser parser;
  private boolean inCollection;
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
      throw new DataFileException(
          file.path(),
          parser.currentLocation().getLineNr(),
          "this is not JSON: "
              + e.getOriginalMessage().replaceFirst("(?s)(: enable | \\(start | \\(for ).*", ""));
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** The line on which the feature starts. */
  long line() {
    return line;
  }

  private @Nullable JsonNode objectAt(JsonToken token) throws IOException {
    if (token == JsonToken.START_OBJECT) {
      return inCollection ? JSON.readTree(parser) : readUpToFeatures();
    }
    if (token == JsonToken.END_ARRAY && inCollection) {
      inCollection = false;
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        parser.skipChildren();
      }
    } else if (inCollection || token.isScalarValue()) {
      throw new DataFileException(
          file.path(), line, "expected a feature, but found " + Texts.quoted(parser.getText()));
    }
    return null;
  }

  /** Returns a whole object, or null if it is a collection, whose features then come next. */
  private @Nullable JsonNode readUpToFeatures() throws IOException {
    ObjectNode object = JSON.createObjectNode();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() == JsonToken.START_ARRAY && key.equals("features")) {
        inCollection = true;
        return null;
      }
      object.set(key, JSON.readTree(parser));
    }
    return object;
  }

  private JsonNode asFeature(JsonNode object) {
    String type = object.path("type").asText();
    if (!type.equalsIgnoreCase("Feature")) {
      if (object.has("coordinates") || object.has("geometries")) {
        return JSON.createObjectNode().set("geometry", object);
      }
      throw new DataFileException(
          file.path(),
          line,
          "expected a GeoJSON object whose \"type\" is \"Feature\", but "
              + (type.isEmpty() ? "it has none" : "it is " + Texts.quoted(type)));
    }
    JsonNode properties = object.path("properties");
    if (!properties.isObject()
        && !properties.isNull()
        && (properties.isValueNode() || !properties.isEmpty())) {
      throw new DataFileException(file.path(), line, "\"properties\" must be an object");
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
