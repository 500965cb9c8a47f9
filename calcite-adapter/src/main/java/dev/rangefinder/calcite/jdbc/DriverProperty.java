package dev.rangefinder.calcite.jdbc;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.sql.DriverPropertyInfo;
import java.util.Optional;
import java.util.Properties;

/** The connection properties that the driver adds to Calcite's. */
enum DriverProperty {
  STATISTICS_FOLDER("statisticsFolder", "The folder of statistics; without it they stay in memory"),
  STATISTICS_BUDGET("statisticsBudget", "The bytes for each table that is analysed, such as 64k"),
  STATISTICS_KIND("statisticsKind", "The kind of synopsis for each table that is analysed"),
  ANALYZE_ON_FIRST_USE("analyzeOnFirstUse", "Whether planning analyses tables without statistics"),
  FEEDBACK("feedback", "Whether executed queries correct the statistics");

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

  DriverPropertyInfo describe(Properties properties) {
    DriverPropertyInfo info = new DriverPropertyInfo(key, in(properties).orElse(null));
    info.description = description;
    return info;
  }
}
