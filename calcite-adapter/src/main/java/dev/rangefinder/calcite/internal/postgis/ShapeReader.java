package dev.rangefinder.calcite.internal.postgis;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;

/** Reads the shapes of a result, which come as hexadecimal EWKB. */
final class ShapeReader {
  /** ST_ForceSFS fails on an empty curved polygon. */
  private static final String STRAIGHTEN =
      """
      SELECT CASE WHEN %1$sST_IsEmpty(shape)
        THEN %1$sST_GeomFromText('GEOMETRYCOLLECTION EMPTY', %1$sST_SRID(shape))
        ELSE %1$sST_ForceSFS(shape) END
      FROM (SELECT CAST(? AS %1$sgeometry) AS shape) AS given
      """;

  private final ResultSet rows;
  private final WKBReader reader = new WKBReader();

  ShapeReader(ResultSet rows) {
    this.rows = rows;
  }

  @Nullable Geometry read(int column) throws SQLException {
    String hex = rows.getString(column);
    if (hex == null) {
      return null;
    }
    try {
      return parse(hex);
    } catch (ParseException | IllegalArgumentException unknownKind) {
      try {
        return parse(straightened(column, hex));
      } catch (ParseException | IllegalArgumentException | SQLException e) {
        throw new SQLException(
            "cannot read a geometry in column %s: %s"
                .formatted(rows.getMetaData().getColumnName(column), e.getMessage()),
            e);
      }
    }
  }

  private Geometry parse(String hex) throws ParseException {
    return reader.read(HexFormat.of().parseHex(hex));
  }

  /** JTS has no curves or surfaces, so PostGIS is asked for the lines and polygons nearest them. */
  private String straightened(int column, String hex) throws SQLException {
    String type = rows.getMetaData().getColumnTypeName(column);
    // The driver writes "schema"."type" only if the schema is not on the search path.
    String schema = type.substring(0, type.lastIndexOf('.') + 1);
    if (!schema.isEmpty()) {
      schema = PostgresColumn.quote(schema.substring(1, schema.length() - 2)) + ".";
    }
    String sql = STRAIGHTEN.formatted(schema);
    try (PreparedStatement statement = rows.getStatement().getConnection().prepareStatement(sql)) {
      statement.setString(1, hex);
      try (ResultSet straight = statement.executeQuery()) {
        straight.next();
        return straight.getString(1);
      }
    }
  }
}
