package dev.rangefinder.files.internal.geopackage;

import static java.util.stream.Collectors.joining;

import dev.rangefinder.files.internal.column.ColumnNames;
import dev.rangefinder.files.internal.column.DeclaredTypeParser;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A layer of a GeoPackage as a table. */
public final class Layer implements DataFile {
  private static final long serialVersionUID = 1;

  private final String file;
  private final String name;
  private final List<LayerColumn> columns = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final long rowCount;

  /** Reads a layer's columns, and counts its rows. */
  public Layer(Path file, String name, ReadOptions options) {
    this.file = file.toString();
    this.name = name;
    try (Connection database = GeoPackage.connect(file)) {
      rowCount = Long.parseLong(strings(database, "SELECT COUNT(*) FROM " + quoted(name)).get(0));
      findColumns(database, options);
    } catch (SQLException e) {
      throw GeoPackage.failure(where(), e);
    }
  }

  private void findColumns(Connection database, ReadOptions options) throws SQLException {
    List<String> written =
        strings(database, "SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 1", name);
    List<String> declared =
        strings(database, "SELECT type FROM pragma_table_xinfo(?) WHERE hidden <> 1", name);
    boolean hasFeatures =
        !strings(database, "SELECT name FROM pragma_table_info('gpkg_geometry_columns')").isEmpty();
    List<String> geometries =
        hasFeatures
            ? strings(
                database,
                "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE",
                name)
            : List.of();
    List<String> names = ColumnNames.distinct(where(), written, warnings);
    for (int i = 0; i < names.size(); i++) {
      ColumnType type =
          geometries.stream().anyMatch(written.get(i)::equalsIgnoreCase)
              ? ColumnType.GEOMETRY
              : LayerColumn.typeOf(
                  declared.get(i).isEmpty()
                      ? widestValue(database, written.get(i))
                      : declared.get(i));
      ValueParser parser =
          new DeclaredTypeParser(options.types().getOrDefault(names.get(i), type), options);
      columns.add(
          new LayerColumn(written.get(i), names.get(i), type == ColumnType.GEOMETRY, parser));
    }
  }

  /**
   * A view's computed column has no declaration, so its values tell. Text sorts last, then real.
   */
  private String widestValue(Connection database, String column) throws SQLException {
    String query = "SELECT coalesce(max(typeof(%1$s)), 'text') FROM %2$s WHERE %1$s IS NOT NULL";
    return strings(database, query.formatted(quoted(column), quoted(name))).get(0);
  }

  private static List<String> strings(Connection database, String query, String... parameters)
      throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(query)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setString(i + 1, parameters[i]);
      }
      try (ResultSet rows = statement.executeQuery()) {
        List<String> values = new ArrayList<>();
        while (rows.next()) {
          values.add(Objects.requireNonNullElse(rows.getString(1), ""));
        }
        return values;
      }
    }
  }

  private static String quoted(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }

  private String where() {
    return file + ", layer " + name;
  }

  @Override
  public List<Column> columns() {
    return columns.stream()
        .map(column -> new Column(column.name(), column.parser().type()))
        .toList();
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public RowCursor cursor(int part, BitSet wanted) {
    try {
      return new LayerCursor(GeoPackage.connect(Path.of(file)), wanted.stream().toArray());
    } catch (SQLException e) {
      throw GeoPackage.failure(where(), e);
    }
  }

  /**
   * One pass over some columns. The query starts at the first row, so a failure still closes it.
   */
  private final class LayerCursor implements RowCursor {
    private final Connection database;
    private final int[] wanted;
    private @Nullable ResultSet rows;
    private long rowsRead;

    LayerCursor(Connection database, int[] wanted) {
      this.database = database;
      this.wanted = wanted;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      try {
        if (rows == null) {
          String list =
              Arrays.stream(wanted)
                  .mapToObj(i -> quoted(columns.get(i).written()))
                  .collect(joining(", "));
          // Through an index, the rows' order would depend on the columns.
          String query =
              "SELECT %s FROM %s NOT INDEXED".formatted(list.isEmpty() ? "1" : list, quoted(name));
          rows = database.createStatement().executeQuery(query);
        }
        return rows.next() ? rowOf(rows) : null;
      } catch (SQLException e) {
        throw GeoPackage.failure(where(), e);
      }
    }

    private @Nullable Object[] rowOf(ResultSet record) throws SQLException {
      rowsRead++;
      @Nullable Object[] row = new Object[columns.size()];
      for (int i = 0; i < wanted.length; i++) {
        LayerColumn column = columns.get(wanted[i]);
        try {
          Object value = record.getObject(i + 1);
          row[wanted[i]] = value == null ? null : column.convert(value);
        } catch (IllegalArgumentException e) {
          throw FileErrors.inRow(
              where(), rowsRead, column.name(), "cannot read the value: " + e.getMessage());
        } catch (OutOfMemoryError | SQLException e) {
          // The driver reports a value that it cannot allocate by this message alone.
          if (e instanceof SQLException failure && !"Out of memory".equals(failure.getMessage())) {
            throw failure;
          }
          throw FileErrors.inRow(
              where(), rowsRead, column.name(), FileErrors.outOfMemory("this value"));
        }
      }
      return row;
    }

    @Override
    public void close() {
      try {
        database.close();
      } catch (SQLException e) {
        throw GeoPackage.failure(where(), e);
      }
    }
  }
}
