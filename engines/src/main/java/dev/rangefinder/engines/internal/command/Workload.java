package dev.rangefinder.engines.internal.command;

import com.google.common.collect.ImmutableSet;
import dev.rangefinder.engines.internal.local.LocalEngine;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The statements of a script, and the tables that they name.
 *
 * <p>The command line ignores the case of names and reserves few words, while each engine has its
 * own rules. So the names of tables and columns are given to an engine in lower case and in quotes.
 */
final class Workload {
  private static final String TEXT = "'[^']*+'";
  private static final String QUOTED = "(?:\"[^\"]*+\")++";
  private static final String COMMENT = "--[^\\n]*+|/\\*(?!\\+).*?\\*/";
  private static final String WORD = "[\\p{L}\\p{N}_$]++";

  /**
   * A word is no name before a text, BY or a bracket, as in {@code DATE '2020-01-01'}, unless it is
   * the table of an index.
   */
  private static final String NAME = "(?<=\\bON\\s)%s|%1$s(?!\\s*+(?:[(']|BY\\b))".formatted(WORD);

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?si)%s|(?<comment>%s)|(?<quoted>%s)|(?<word>%s)|%s|."
              .formatted(TEXT, COMMENT, QUOTED, NAME, WORD));

  private static final Pattern INDEX = Pattern.compile("(?is)CREATE\\s+INDEX\\b.*");

  private final String script;
  private final Map<String, Rows> tables = new TreeMap<>();
  private final Set<String> names = new TreeSet<>();

  Workload(String script, List<Path> data) {
    this.script = script;
    Set<String> words = new TreeSet<>();
    split(
        name -> {
          words.add(lower(name));
          return name;
        },
        any -> true);
    DataFiles.tablesIn(data)
        .forEach(
            (name, found) -> {
              if (words.contains(lower(name))) {
                tables.put(lower(name), new LowerCase(found.open(ReadOptions.NONE)));
              }
            });
    names.addAll(tables.keySet());
    tables.values().forEach(rows -> rows.columns().forEach(column -> names.add(column.name())));
  }

  Set<String> tables() {
    return tables.keySet();
  }

  /** Copies the tables into an engine, and runs the script's {@code CREATE INDEX} statements. */
  void load(LocalEngine engine) {
    tables.forEach(engine::load);
    statements(engine::quoted).stream().filter(INDEX.asMatchPredicate()).forEach(engine::execute);
  }

  /** The statements that analyse the tables through the plugin, without options. */
  Set<String> analyses() {
    UnaryOperator<String> quoting = name -> '"' + name.replace("\"", "\"\"") + '"';
    AnalysisScript analyses =
        new AnalysisScript(ImmutableSet.copyOf(tables().stream().map(quoting).toList()));
    queries(quoting).forEach(analyses::add);
    return analyses.statements();
  }

  void analyze(LocalEngine engine, String options) {
    analyses().forEach(statement -> engine.executeInPlugin(statement + options));
  }

  List<String> queries(UnaryOperator<String> quoting) {
    return statements(quoting).stream().filter(INDEX.asMatchPredicate().negate()).toList();
  }

  private List<String> statements(UnaryOperator<String> quoting) {
    return split(name -> quoting.apply(lower(name)), word -> names.contains(lower(word)));
  }

  /** Cuts the script at its semicolons, and rewrites each name. */
  private List<String> split(UnaryOperator<String> rewrite, Predicate<String> isName) {
    List<String> statements = new ArrayList<>();
    StringBuilder statement = new StringBuilder();
    for (Matcher token = TOKEN.matcher(script); token.find(); ) {
      String text = token.group();
      if (text.equals(";")) {
        statements.add(statement.toString());
        statement.setLength(0);
      } else if (token.group("quoted") != null) {
        statement.append(rewrite.apply(text.substring(1, text.length() - 1).replace("\"\"", "\"")));
      } else if (token.group("word") != null && isName.test(text)) {
        statement.append(rewrite.apply(text));
      } else {
        statement.append(token.group("comment") == null ? text : " ");
      }
    }
    statements.add(statement.toString());
    return statements.stream().map(String::strip).filter(text -> !text.isEmpty()).toList();
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  private record LowerCase(Rows rows) implements Rows {
    @Override
    public List<Column> columns() {
      return rows.columns().stream()
          .map(column -> new Column(lower(column.name()), column.type()))
          .toList();
    }

    @Override
    public int parts() {
      return rows.parts();
    }

    @Override
    public void scan(int part, Consumer<@Nullable Object[]> sink) {
      rows.scan(part, sink);
    }
  }
}
