package dev.rangefinder.files.internal.value;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;

/** Single values as JSON. Jackson starts slowly, so this class is loaded only for them. */
public final class JsonText {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).build();

  private JsonText() {}

  /** Returns the tree of a text, or throws {@link IllegalArgumentException} with the cause. */
  public static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(problemOf(e), e);
    }
  }

  /** Writes lists, maps, numbers and strings. */
  public static String of(Object value) {
    try {
      return JSON.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(problemOf(e), e);
    }
  }

  /** Jackson's message, without its advice to programmers. */
  public static String problemOf(JsonProcessingException failure) {
    String message = failure.getOriginalMessage();
    return failure instanceof StreamConstraintsException
        ? "this is past a limit: " + message.replaceFirst(", from `.*`", "")
        : "this is not JSON: "
            + message.replaceFirst("(?s)(: enable | \\(start | \\(for | \\(bound ).*", "");
  }
}
