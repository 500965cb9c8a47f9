package dev.rangefinder.synopsis;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A named option of a kind, which users give as text.
 *
 * @param <T> the class of its values
 */
public final class Setting<T> {
  private final String name;
  private final T defaultValue;
  private final String accepted;
  private final Function<String, Optional<T>> parser;

  private Setting(
      String name, T defaultValue, String accepted, Function<String, Optional<T>> parser) {
    this.name = name;
    this.defaultValue = defaultValue;
    this.accepted = accepted;
    this.parser = parser;
  }

  /** A whole number from {@code min} to {@code max}. */
  public static Setting<Integer> integer(String name, int defaultValue, int min, int max) {
    return new Setting<>(
        name,
        defaultValue,
        "a whole number from " + min + " to " + max,
        text -> Optional.ofNullable(Ints.tryParse(text)).filter(n -> n >= min && n <= max));
  }

  /** A number from {@code min} to {@code max}. */
  public static Setting<Double> real(String name, double defaultValue, double min, double max) {
    return new Setting<>(
        name,
        defaultValue,
        "a number from " + min + " to " + max,
        text -> Optional.ofNullable(Doubles.tryParse(text)).filter(n -> n >= min && n <= max));
  }

  /** A constant of an enum, which users write in lower case with hyphens. */
  public static <E extends Enum<E>> Setting<E> choice(String name, E defaultValue) {
    Map<String, E> choices = new LinkedHashMap<>();
    for (E choice : defaultValue.getDeclaringClass().getEnumConstants()) {
      choices.put(spelling(choice.name()), choice);
    }
    return new Setting<>(
        name,
        defaultValue,
        "one of " + String.join(", ", choices.keySet()),
        text -> Optional.ofNullable(choices.get(spelling(text))));
  }

  /** The name, in lower case with underscores. */
  public String name() {
    return name;
  }

  /** The value when the user gives none. */
  public T defaultValue() {
    return defaultValue;
  }

  /**
   * Reads a user's value.
   *
   * @throws IllegalArgumentException with a message that says which values would work
   */
  public T parse(String text) {
    return parser
        .apply(text.strip())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "setting " + name + " must be " + accepted + ", not '" + text + "'"));
  }

  private static String spelling(String choice) {
    return choice.toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
