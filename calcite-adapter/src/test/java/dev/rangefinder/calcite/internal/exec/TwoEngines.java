package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.SpatialOperators;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** Stock Calcite and the plugin over the same tables of {@code id, k, r, geom}. */
final class TwoEngines implements AutoCloseable {
  private final Connection stock;
  private final Connection ours;

  TwoEngines() throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("fun", "spatial");
    properties.setProperty("caseSensitive", "false");
    properties.setProperty("conformance", "LENIENT");
    stock = new Driver().connect("jdbc:calcite:", properties);
    SpatialOperators.addTo(stock.unwrap(CalciteConnection.class).getRootSchema());
    ours = new RangefinderDriver().connect("jdbc:rangefinder:", properties);
  }

  /** Adds or replaces a table, which claims to have some number of rows. */
  void table(String name, List<Object[]> rows, double claimedRows) throws SQLException {
    for (Connection connection : List.of(stock, ours)) {
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      root.add(name, new ShapeTable(rows, claimedRows));
    }
  }

  void schema(String name, Schema schema) throws SQLException {
    for (Connection connection : List.of(stock, ours)) {
      connection.unwrap(CalciteConnection.class).getRootSchema().add(name, schema);
    }
  }

  /** Stock Calcite's rows, sorted. It needs a cast where the SQL has {@code [0.5]}. */
  List<String> stockRows(String sql, Object... parameters) throws SQLException {
    return rows(stock, sql.replaceAll("\\[(.*?)]", "CAST($1 AS DOUBLE)"), parameters);
  }

  /** The plugin's rows, sorted. */
  List<String> rows(String sql, Object... parameters) throws SQLException {
    return rows(ours, sql.replaceAll("\\[(.*?)]", "$1"), parameters);
  }

  String plan(String sql, Object... parameters) throws SQLException {
    return rows("EXPLAIN PLAN FOR " + sql, parameters).get(0);
  }

  private static List<String> rows(Connection connection, String sql, Object[] parameters)
      throws SQLException {
    List<String> rows = new ArrayList<>();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      ResultSet results = statement.executeQuery();
      while (results.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= results.getMetaData().getColumnCount(); i++) {
          row.add(String.valueOf(results.getObject(i)));
        }
        rows.add(row.toString());
      }
    }
    rows.sort(null);
    return rows;
  }

  @Override
  public void close() throws SQLException {
    stock.close();
    ours.close();
  }

  private static final class ShapeTable extends AbstractTable implements ScannableTable {
    private final List<Object[]> rows;
    private final double claimedRows;

    ShapeTable(List<Object[]> rows, double claimedRows) {
      this.rows = rows;
      this.claimedRows = claimedRows;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("id", SqlTypeName.INTEGER)
          .add("k", SqlTypeName.INTEGER)
          .nullable(true)
          .add("r", SqlTypeName.DOUBLE)
          .nullable(true)
          .add("geom", SqlTypeName.GEOMETRY)
          .nullable(true)
          .build();
    }

    @Override
    public Statistic getStatistic() {
      return Statistics.of(claimedRows, List.of());
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
