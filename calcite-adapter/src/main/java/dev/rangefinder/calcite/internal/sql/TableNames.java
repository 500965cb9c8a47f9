package dev.rangefinder.calcite.internal.sql;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a user's name for a table stands for. A name in another case serves if none is exact.
 */
final class TableNames {
  /** An error lists names up to this many characters, since a schema may have thousands. */
  private static final int LONGEST_LIST = 300;

  private TableNames() {}

  /**
   * Returns the qualified name of a table or view, sought in the default schema and then the root.
   */
  static List<String> inSchema(List<String> name, CalcitePrepare.Context context) {
    Set<String> present = new TreeSet<>();
    for (List<String> candidate : candidates(name, context)) {
      CalciteSchema schema = schema(context.getRootSchema(), Util.skipLast(candidate));
      if (schema != null) {
        Set<String> tables = new TreeSet<>(schema.plus().getTableNames());
        tables.addAll(schema.getTablesBasedOnNullaryFunctions().keySet());
        Optional<String> table = pick(tables, Util.last(candidate), Function.identity());
        if (table.isPresent()) {
          return schema.path(table.get());
        }
        present.addAll(tables);
      }
    }
    throw new IllegalArgumentException(
        "there is no table "
            + String.join(".", name)
            + (present.isEmpty()
                ? "; the schemas are " + abridge(context.getRootSchema().getSubSchemaMap().keySet())
                : "; the tables are " + abridge(present)));
  }

  /** Returns the name under which a table has statistics; the table itself may be gone. */
  static Optional<List<String>> inCatalog(
      List<String> name, CalcitePrepare.Context context, StatisticsCatalog catalog) {
    List<List<String>> tables = catalog.entries().stream().map(CatalogEntry::table).toList();
    return candidates(name, context).stream()
        .flatMap(candidate -> pick(tables, candidate, t -> String.join("\0", t)).stream())
        .findFirst();
  }

  /** The schema at a path, or null. */
  static @Nullable CalciteSchema schema(CalciteSchema root, List<String> path) {
    CalciteSchema schema = root;
    for (int i = 0; i < path.size() && schema != null; i++) {
      CalciteSchema exact = schema.getSubSchema(path.get(i), true);
      schema = exact != null ? exact : schema.getSubSchema(path.get(i), false);
    }
    return schema;
  }

  private static List<List<String>> candidates(List<String> name, CalcitePrepare.Context context) {
    return List.of(
        ImmutableList.<String>builder().addAll(context.getDefaultSchemaPath()).addAll(name).build(),
        name);
  }

  private static <T> Optional<T> pick(Collection<T> names, T wanted, Function<T, String> text) {
    if (names.contains(wanted)) {
      return Optional.of(wanted);
    }
    List<T> alike =
        names.stream().filter(n -> text.apply(n).equalsIgnoreCase(text.apply(wanted))).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  private static String abridge(Collection<String> names) {
    return Ascii.truncate(String.join(", ", names), LONGEST_LIST, "...");
  }
}
