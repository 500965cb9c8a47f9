package dev.rangefinder.cli.internal.session;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.cli.internal.schema.FileTable;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.util.Util;

/** A table or view, and the schema that holds it. */
public record NamedTable(CalciteSchema schema, String name) {
  /** Every table of the user's under a schema. */
  static Stream<NamedTable> under(CalciteSchema schema) {
    Stream<NamedTable> own =
        Stream.concat(
                schema.getTableNames().stream(),
                schema.getTablesBasedOnNullaryFunctions().keySet().stream())
            .distinct()
            .map(name -> new NamedTable(schema, name))
            .filter(table -> !table.isSystem());
    return Stream.concat(
        own, schema.getSubSchemaMap().values().stream().flatMap(NamedTable::under));
  }

  /** The user's table of exactly this qualified name. */
  static Optional<NamedTable> at(SchemaPlus root, List<String> path) {
    CalciteSchema schema = CalciteSchema.from(root);
    for (String name : Util.skipLast(path)) {
      schema = schema.getSubSchema(name, true);
      if (schema == null) {
        return Optional.empty();
      }
    }
    String name = Util.last(path);
    return schema.getTable(name, true) != null || schema.getFunctionNames().contains(name)
        ? Optional.of(new NamedTable(schema, name)).filter(table -> !table.isSystem())
        : Optional.empty();
  }

  /** Whether the table describes other tables, as Calcite's and the driver's own do. */
  private boolean isSystem() {
    CalciteSchema.TableEntry entry = schema.getTable(name, true);
    return entry != null && entry.getTable().getJdbcTableType() == Schema.TableType.SYSTEM_TABLE;
  }

  /** The qualified name, under which statistics are kept. */
  public List<String> path() {
    return schema.path(name);
  }

  /** The rows. */
  public Rows rows() {
    return Rangefinder.rows(schema.plus(), name);
  }

  /** The table, if it is a file. */
  public Optional<FileTable> asFile() {
    CalciteSchema.TableEntry entry = schema.getTable(name, true);
    return entry != null && entry.getTable() instanceof FileTable file
        ? Optional.of(file)
        : Optional.empty();
  }

  /** A text that changes with the data, or an empty one if changes cannot be seen. */
  public String version() {
    return asFile().map(FileTable::version).orElse("");
  }

  @Override
  public String toString() {
    return String.join(".", path());
  }
}
