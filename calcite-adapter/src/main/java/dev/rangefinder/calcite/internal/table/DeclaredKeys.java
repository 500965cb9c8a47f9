package dev.rangefinder.calcite.internal.table;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.TableLink;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.RelReferentialConstraint;
import org.apache.calcite.schema.Schemas;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.Wrapper;
import org.apache.calcite.util.Util;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the foreign keys that a table declares, to Calcite or in its database. */
final class DeclaredKeys {
  private static final Logger LOG = LoggerFactory.getLogger(DeclaredKeys.class);

  private DeclaredKeys() {}

  /** Returns none if they cannot be read, since the values may still show them. */
  static List<TableLink> of(
      CalciteSchema root, List<String> name, Table table, List<Column> columns) {
    try {
      JdbcTable jdbc = table instanceof Wrapper wrapper ? wrapper.unwrap(JdbcTable.class) : null;
      return jdbc != null
          ? inDatabase(name, jdbc)
          : requireNonNullElse(
                  table.getStatistic().getReferentialConstraints(),
                  List.<RelReferentialConstraint>of())
              .stream()
              .flatMap(key -> inCalcite(root, name, columns, key).stream())
              .toList();
    } catch (SQLException | RuntimeException e) {
      LOG.warn("The foreign keys of {} could not be read: {}", name, e.toString());
      return List.of();
    }
  }

  private static Optional<TableLink> inCalcite(
      CalciteSchema root, List<String> name, List<Column> columns, RelReferentialConstraint key) {
    List<String> target = key.getTargetQualifiedName();
    CalciteSchema schema = requireNonNullElse(Schemas.subSchema(root, Util.skipLast(target)), root);
    return Optional.ofNullable(schema.getTable(Util.last(target), true))
        .map(entry -> entry.getTable().getRowType(new JavaTypeFactoryImpl()).getFieldNames())
        .map(
            fields ->
                new TableLink(
                    name,
                    key.getColumnPairs().stream()
                        .map(pair -> columns.get(pair.source).name())
                        .toList(),
                    target,
                    key.getColumnPairs().stream().map(pair -> fields.get(pair.target)).toList()));
  }

  private static List<TableLink> inDatabase(List<String> name, JdbcTable table)
      throws SQLException {
    Map<String, TableLink> keys = new LinkedHashMap<>();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet rows =
            connection
                .getMetaData()
                .getImportedKeys(
                    table.jdbcCatalogName, table.jdbcSchemaName, table.jdbcTableName)) {
      while (rows.next()) {
        List<String> target =
            new ArrayList<>(
                Objects.equals(rows.getString("PKTABLE_SCHEM"), rows.getString("FKTABLE_SCHEM"))
                    ? Util.skipLast(name)
                    : List.of());
        target.add(rows.getString("PKTABLE_NAME"));
        keys.merge(
            target + rows.getString("FK_NAME"),
            new TableLink(
                name,
                List.of(rows.getString("FKCOLUMN_NAME")),
                target,
                List.of(rows.getString("PKCOLUMN_NAME"))),
            DeclaredKeys::together);
      }
    }
    return List.copyOf(keys.values());
  }

  private static TableLink together(TableLink a, TableLink b) {
    return new TableLink(
        a.table(),
        ImmutableList.copyOf(Iterables.concat(a.columns(), b.columns())),
        a.otherTable(),
        ImmutableList.copyOf(Iterables.concat(a.otherColumns(), b.otherColumns())));
  }
}
