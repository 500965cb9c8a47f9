package dev.rangefinder.cli.internal.accuracy;

import static java.util.stream.Collectors.joining;

import dev.rangefinder.region.Region;
import java.util.List;
import org.apache.calcite.sql.dialect.CalciteSqlDialect;

/** One condition on a table, as statistics read it and as Calcite does. */
record GeneratedFilter(Region region, String sql) {
  static GeneratedFilter allOf(List<GeneratedFilter> parts) {
    return new GeneratedFilter(
        new Region.And(parts.stream().map(GeneratedFilter::region).toList()),
        parts.stream().map(GeneratedFilter::sql).collect(joining(" AND ")));
  }

  /** The query that applies this filter to a table of a qualified name. */
  String queryOf(List<String> table) {
    return table.stream()
        .map(GeneratedFilter::quoted)
        .collect(joining(".", "SELECT * FROM ", " WHERE " + sql));
  }

  static String quoted(String name) {
    return CalciteSqlDialect.DEFAULT.quoteIdentifier(name);
  }

  /** Without an exponent a literal would be a DECIMAL, which has too few digits. */
  static String literal(double value) {
    String text = Double.toString(value);
    return text.contains("E") ? text : text + "E0";
  }
}
