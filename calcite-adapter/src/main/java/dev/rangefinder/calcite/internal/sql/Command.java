package dev.rangefinder.calcite.internal.sql;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.table.TableLink;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.config.CalciteConnectionConfig;

/** A statement that Calcite's parser does not know. */
public sealed interface Command {
  /**
   * Returns the command that a statement is, or nothing if it is for Calcite.
   *
   * @param defaults the options of an analysis that names none
   * @throws IllegalArgumentException if it begins as a command and goes wrong
   */
  static Optional<Command> parse(String sql, CalciteConnectionConfig config, Analyzer defaults) {
    Tokens tokens = new Tokens(sql, config);
    if (tokens.accept("EXPLAIN", "ANALYZE")) {
      return Optional.of(new ExplainAnalyze(tokens.rest()));
    } else if (tokens.accept("DROP", "STATISTICS")) {
      boolean mayBeAbsent = tokens.accept("IF", "EXISTS");
      tokens.accept("FOR");
      List<String> table = tokens.names(".");
      tokens.expectEnd("");
      return Optional.of(new DropStatistics(table, mayBeAbsent));
    } else if (tokens.accept("ANALYZE")) {
      tokens.accept("TABLE");
      List<List<String>> tables = new ArrayList<>();
      do {
        tables.add(tokens.names("."));
      } while (tokens.accept(","));
      return Optional.of(new Analyze(tables, clauses(tokens, defaults)));
    }
    return Optional.empty();
  }

  private static Analyzer clauses(Tokens tokens, Analyzer defaults) {
    Analyzer analyzer = defaults;
    while (true) {
      if (tokens.accept("COLUMNS")) {
        do {
          analyzer = analyzer.group(columns(tokens));
        } while (tokens.accept(","));
      } else if (tokens.accept("PLACE")) {
        List<String> place = columns(tokens);
        checkArgument(place.size() == 2, "PLACE takes two columns, x and y, not %s", place);
        analyzer = analyzer.place(place.get(0), place.get(1));
      } else if (tokens.accept("LINK")) {
        List<String> table = tokens.names(".");
        List<String> key = columns(tokens);
        tokens.expect("=");
        analyzer = analyzer.link(new TableLink(table, key, tokens.names("."), columns(tokens)));
      } else if (tokens.accept("OMIT")) {
        for (String column : columns(tokens)) {
          analyzer = analyzer.omit(column);
        }
      } else if (tokens.accept("WITH")) {
        tokens.expect("(");
        do {
          String option = Ascii.toLowerCase(tokens.name());
          tokens.expect("=");
          analyzer = option(analyzer, option, tokens.value());
        } while (tokens.accept(","));
        tokens.expect(")");
      } else {
        tokens.expectEnd(
            "COLUMNS (a, b), PLACE (x, y), LINK t (a) = u (b), OMIT (a), WITH (name = value) or ");
        return analyzer;
      }
    }
  }

  private static List<String> columns(Tokens tokens) {
    tokens.expect("(");
    List<String> names = tokens.names(",");
    tokens.expect(")");
    return names;
  }

  private static Analyzer option(Analyzer analyzer, String name, String value) {
    return switch (name) {
      case "kind" -> analyzer.kind(value);
      case "budget" -> analyzer.budget(Analyzer.parseBudget(value));
      case "row_sample" -> {
        checkArgument(
            value.matches("(?i)true|false"), "row_sample must be true or false, not '%s'", value);
        yield analyzer.rowSample(Boolean.parseBoolean(value));
      }
      case "sample" -> {
        Integer rows = Ints.tryParse(value);
        checkArgument(rows != null, "sample must be a number of rows, not '%s'", value);
        yield analyzer.sampleRows(rows);
      }
      default -> analyzer.setting(name, value);
    };
  }

  /** {@code ANALYZE TABLE}. */
  record Analyze(List<List<String>> tables, Analyzer analyzer) implements Command {}

  /** {@code DROP STATISTICS}. */
  record DropStatistics(List<String> table, boolean mayBeAbsent) implements Command {}

  /** {@code EXPLAIN ANALYZE}. */
  record ExplainAnalyze(String query) implements Command {}
}
