package dev.rangefinder.calcite.internal.postgis;

import java.sql.Connection;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcTable;

/** Asks PostgreSQL's catalog about a table. JDBC's metadata hides domains and collations. */
final class PostgresCatalog {
  /** The family of a table has its partitions and heirs, whose rows are its own. */
  private static final String TABLE =
      """
      WITH RECURSIVE named AS (
        SELECT c.oid, c.relkind FROM pg_catalog.pg_class c
        JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE n.nspname = ? AND c.relname = ?),
      family AS (
        SELECT oid FROM named
        UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN family ON inhparent = family.oid)
      """;

  /** Collations have said whether they are deterministic only since PostgreSQL 12. */
  private static final String COLUMNS =
      TABLE
          + """
          , layer AS (
            SELECT attnum, attname, attnotnull, attcollation, atttypid, atttypmod
            FROM pg_catalog.pg_attribute JOIN named ON named.oid = attrelid
            WHERE attnum > 0 AND NOT attisdropped
            UNION ALL
            SELECT attnum, attname, attnotnull, attcollation, typbasetype, typtypmod
            FROM layer JOIN pg_catalog.pg_type t ON t.oid = atttypid WHERE typtype = 'd')
          SELECT attname, NOT attnotnull, nspname, typname, atttypmod,
            CASE WHEN typinput = CAST('pg_catalog.array_in' AS regproc) THEN 'ARRAY'
              WHEN typtype = 'e' THEN 'VARCHAR' WHEN typtype = 'c' THEN 'STRUCT' ELSE 'OTHER' END,
            to_jsonb(c) ->> 'collisdeterministic' IS DISTINCT FROM 'false',
            EXISTS (SELECT FROM named, pg_catalog.pg_index i, pg_catalog.pg_opclass o
              WHERE o.oid = ANY (indclass) AND opcname = 'spgist_geometry_ops_2d'
                AND (named.relkind = 'v' OR indrelid IN (SELECT oid FROM family)))
          FROM layer JOIN pg_catalog.pg_type t ON t.oid = atttypid AND typtype <> 'd'
          JOIN pg_catalog.pg_namespace n ON n.oid = typnamespace
          LEFT JOIN pg_catalog.pg_collation c ON c.oid = attcollation
          ORDER BY attnum
          """;

  private static final String HAS_ROW_ADDRESSES =
      TABLE
          + "SELECT bool_and(relkind IN ('r', 'p'))"
          + " FROM family JOIN pg_catalog.pg_class c ON c.oid = family.oid";

  /** A guess at the size of a row, for a table that PostgreSQL has never counted. */
  private static final int TYPICAL_ROW_BYTES = 100;

  private static final String ROUGH_ROWS =
      TABLE
          + """
          SELECT sum(CASE WHEN relkind = 'p' THEN 0
            WHEN relkind NOT IN ('r', 'm') THEN CAST('NaN' AS float8)
            WHEN reltuples > 0 AND relpages > 0 THEN reltuples / relpages
              * pg_relation_size(c.oid) / CAST(current_setting('block_size') AS integer)
            ELSE pg_relation_size(c.oid) / %s END)
          FROM family JOIN pg_catalog.pg_class c ON c.oid = family.oid
          """
              .formatted(TYPICAL_ROW_BYTES);

  private PostgresCatalog() {}

  static List<PostgresColumn> columns(JdbcTable table) {
    return ask(
        table,
        COLUMNS,
        row ->
            new PostgresColumn(
                row.getString(1),
                row.getBoolean(2),
                new PostgresColumn.BaseType(
                    row.getString(3),
                    row.getString(4),
                    row.getInt(5),
                    JDBCType.valueOf(row.getString(6)).getVendorTypeNumber(),
                    row.getBoolean(7)),
                row.getBoolean(8)));
  }

  static boolean hasRowAddresses(JdbcTable table) {
    return ask(table, HAS_ROW_ADDRESSES, row -> row.getBoolean(1)).get(0);
  }

  static double roughRows(JdbcTable table) {
    return ask(table, ROUGH_ROWS, row -> row.getDouble(1)).get(0);
  }

  private static <T> List<T> ask(JdbcTable table, String sql, ResultMapper<T> reader) {
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setString(1, table.jdbcSchemaName);
      statement.setString(2, table.jdbcTableName);
      List<T> answers = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          answers.add(reader.read(rows));
        }
      }
      return List.copyOf(answers);
    } catch (SQLException e) {
      throw new IllegalStateException(
          "cannot read the definition of " + table.jdbcTableName + ": " + e.getMessage(), e);
    }
  }

  private interface ResultMapper<T> {
    T read(ResultSet row) throws SQLException;
  }
}
