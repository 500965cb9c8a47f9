package dev.rangefinder.calcite.jdbc;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.math.LongMath;
import java.sql.DriverPropertyInfo;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The connection properties that the driver adds to Calcite's. */
enum DriverProperty {
  STATISTICS_FOLDER("statisticsFolder", "The folder of statistics; without it they stay in memory"),
  STATISTICS_BUDGET("statisticsBudget", "The bytes for each table that is analysed, such as 64k"),
  STATISTICS_KIND("statisticsKind", "The kind of synopsis for each table that is analysed"),
  ANALYZE_ON_FIRST_USE("analyzeOnFirstUse", "Whether planning analyses tables without statistics"),
  FEEDBACK("feedback", "Whether executed queries correct the statistics"),
  ESTIMATES_ONLY("estimatesOnly", "Whether Calcite plans with our estimates but its own operators"),
  JOIN_MEMORY("joinMemory", "The bytes that the joins of one statement may hold, such as 512m");

  private static final Pattern SIZE = Pattern.compile("([1-9][0-9]{0,17}) ?([kmg]?)b?");

  private final String key;
  private final String description;

  DriverProperty(String key, String description) {
    this.key = key;
    this.description = description;
  }

  /** Returns the value, whatever the case of its key. */
  Optional<String> in(Properties properties) {
    return properties.stringPropertyNames().stream()
        .filter(key::equalsIgnoreCase)
        .findFirst()
        .map(properties::getProperty);
  }

  boolean isOn(Properties properties) {
    String value = Ascii.toLowerCase(in(properties).orElse("false").strip());
    checkArgument(
        value.equals("true") || value.equals("false"),
        "%s must be true or false, not '%s'",
        key,
        value);
    return value.equals("true");
  }

  /** Returns a size in bytes, which may end in k, m or g. */
  OptionalLong size(Properties properties) {
    String value = in(properties).orElse(null);
    if (value == null) {
      return OptionalLong.empty();
    }
    Matcher size = SIZE.matcher(Ascii.toLowerCase(value.strip()));
    checkArgument(size.matches(), "%s must be a size such as 512m or 2g, not '%s'", key, value);
    int shift = 10 * List.of("", "k", "m", "g").indexOf(size.group(2));
    return OptionalLong.of(LongMath.saturatedMultiply(Long.parseLong(size.group(1)), 1L << shift));
  }

  DriverPropertyInfo describe(Properties properties) {
    DriverPropertyInfo info = new DriverPropertyInfo(key, in(properties).orElse(null));
    info.description = description;
    return info;
  }
}
