package dev.rangefinder.calcite.internal.table;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.decimal.DecimalTypeFactory;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteFactory;
import org.apache.calcite.jdbc.CalciteJdbc41Factory;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.Wrapper;
import org.jspecify.annotations.Nullable;

/** Any table or view, read by {@code SELECT *} on a private connection to its schema. */
public final class TableRows implements Rows {
  private final CalciteSchema root;
  private final Properties properties;
  private final String query;
  private final List<Column> columns;
  private final List<String> name;
  private final @Nullable Table table;

  private TableRows(
      CalciteSchema root, List<String> name, @Nullable Table table, Properties settings) {
    this.name = name;
    this.table = table;
    this.root = root;
    this.properties = new Properties();
    properties.setProperty(CalciteConnectionProperty.FUN.camelName(), "all,spatial");
    settings.stringPropertyNames().forEach(key -> properties.put(key, settings.getProperty(key)));
    properties.setProperty(CalciteConnectionProperty.QUOTING.camelName(), "DOUBLE_QUOTE");
    properties.setProperty(CalciteConnectionProperty.QUOTED_CASING.camelName(), "UNCHANGED");
    this.query =
        name.stream()
            .map(part -> '"' + part.replace("\"", "\"\"") + '"')
            .collect(Collectors.joining(".", "SELECT * FROM ", ""));
    this.columns = prepared((signature, context) -> Columns.of(requireNonNull(signature.rowType)));
  }

  /**
   * Returns the rows of a table or view. A table that unwraps to {@link Rows} is read directly.
   *
   * @param settings Calcite's connection properties, under which a view is read
   * @throws IllegalArgumentException if the schema has no table of exactly that name
   */
  public static Rows of(SchemaPlus schema, String name, Properties settings) {
    CalciteSchema owner = CalciteSchema.from(schema);
    CalciteSchema.TableEntry entry = owner.getTable(name, true);
    if (entry == null && !owner.getFunctionNames().contains(name)) {
      throw new IllegalArgumentException(
          "there is no table " + name + "; the tables are " + schema.getTableNames());
    }
    Table table = entry == null ? null : entry.getTable();
    Object direct = table instanceof Wrapper wrapper ? wrapper.unwrap(Rows.class) : table;
    return direct instanceof Rows rows
        ? rows
        : new TableRows(owner.root(), owner.path(name), table, settings);
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    prepared(
        (signature, context) -> {
          List<String> names = Lists.transform(columns, Column::name);
          @Nullable Object[] row = new Object[columns.size()];
          try (Enumerator<Object> records = signature.enumerable(context).enumerator()) {
            while (records.moveNext()) {
              @Nullable Object[] fields = Records.fields(records.current(), names);
              Arrays.setAll(row, i -> Columns.valueOf(fields[i]));
              sink.accept(row);
            }
          }
          return this;
        });
  }

  @Override
  public List<TableLink> foreignKeys() {
    return table == null ? List.of() : DeclaredKeys.of(root, name, table, columns);
  }

  private <T> T prepared(BiFunction<CalcitePrepare.CalciteSignature<Object>, DataContext, T> use) {
    CalciteFactory factory = new CalciteJdbc41Factory();
    org.apache.calcite.jdbc.Driver driver = new org.apache.calcite.jdbc.Driver();
    try (CalciteConnection connection =
        (CalciteConnection)
            factory.newConnection(
                driver,
                factory,
                "jdbc:calcite:",
                properties,
                root,
                new DecimalTypeFactory(properties))) {
      CalcitePrepare.Context context = connection.createPrepareContext();
      CalcitePrepare.Dummy.push(context);
      CalcitePrepare.CalciteSignature<Object> signature;
      try {
        signature =
            driver
                .createPrepare()
                .prepareSql(context, CalcitePrepare.Query.of(query), Object[].class, -1);
      } finally {
        CalcitePrepare.Dummy.pop(context);
      }
      return use.apply(
          signature, new StashingContext(context.getDataContext(), signature.internalParameters));
    } catch (SQLException e) {
      throw new IllegalStateException("cannot run " + query + ": " + e.getMessage(), e);
    }
  }
}
