package dev.rangefinder.calcite.internal.postgis;

import dev.rangefinder.calcite.internal.decimal.DecimalTypeFactory;
import java.sql.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.sql.type.SqlTypeName;

/** The ways in which PostgreSQL's types are read. A domain is read as the type beneath it. */
enum PostgresType {
  BOOLEAN,
  BIT,
  SMALLINT,
  INTEGER,
  BIGINT,
  OID,
  REAL,
  DOUBLE,
  NUMERIC,
  MONEY,
  CHAR,
  VARCHAR,
  BYTES,
  DATE,
  TIME,
  TIMESTAMP,
  ZONED_TIMESTAMP,
  ARRAY,
  GEOMETRY,
  GEOGRAPHY,
  /** An enum, a composite or a name, which is read as text. */
  PRINTED,
  /** Any other type. As in Calcite, its values are the driver's own objects. */
  OBJECT;

  /** PostgreSQL adds this to the length or precision in a modifier of text or numbers. */
  private static final int MODIFIER_OFFSET = 4;

  private static final int DEFAULT_SECOND_DIGITS = 6;

  /** Returns the way to read a type, given its name without a schema and its JDBC type. */
  static PostgresType named(String name, int jdbcType) {
    return switch (name) {
      case "bool" -> BOOLEAN;
      case "bit" -> BIT;
      // The driver gives the serial names to columns that count up.
      case "int2", "smallserial" -> SMALLINT;
      case "int4", "serial" -> INTEGER;
      case "int8", "bigserial" -> BIGINT;
      case "oid" -> OID;
      case "float4" -> REAL;
      case "float8" -> DOUBLE;
      case "numeric" -> NUMERIC;
      case "money" -> MONEY;
      case "bpchar" -> CHAR;
      case "text", "varchar" -> VARCHAR;
      case "bytea" -> BYTES;
      case "date" -> DATE;
      case "time", "timetz" -> TIME;
      case "timestamp" -> TIMESTAMP;
      case "timestamptz" -> ZONED_TIMESTAMP;
      case "geometry" -> GEOMETRY;
      case "geography" -> GEOGRAPHY;
      case "name", "char", "refcursor" -> PRINTED;
      default ->
          switch (jdbcType) {
            case Types.ARRAY -> ARRAY;
            case Types.OTHER, Types.SQLXML -> OBJECT;
            default -> PRINTED;
          };
    };
  }

  /** Returns Calcite's type, given PostgreSQL's type modifier, which is negative if absent. */
  RelDataType inCalcite(RelDataTypeFactory types, int modifier) {
    int length = modifier < 0 ? Integer.MAX_VALUE : modifier - MODIFIER_OFFSET;
    return switch (this) {
      case BOOLEAN -> types.createSqlType(SqlTypeName.BOOLEAN);
      case BIT -> (modifier == 1 ? BOOLEAN : PRINTED).inCalcite(types, -1);
      case SMALLINT -> types.createSqlType(SqlTypeName.SMALLINT);
      case INTEGER -> types.createSqlType(SqlTypeName.INTEGER);
      case BIGINT, OID -> types.createSqlType(SqlTypeName.BIGINT);
      case REAL -> types.createSqlType(SqlTypeName.REAL);
      case DOUBLE, MONEY -> types.createSqlType(SqlTypeName.DOUBLE);
      case NUMERIC -> decimal(types, modifier);
      case CHAR -> sized(types, SqlTypeName.CHAR, length);
      case VARCHAR -> sized(types, SqlTypeName.VARCHAR, length);
      case BYTES -> sized(types, SqlTypeName.BINARY, length);
      case DATE -> types.createSqlType(SqlTypeName.DATE);
      case TIME -> sized(types, SqlTypeName.TIME, secondDigits(modifier));
      case TIMESTAMP, ZONED_TIMESTAMP ->
          sized(types, SqlTypeName.TIMESTAMP, secondDigits(modifier));
      case ARRAY ->
          types.createArrayType(
              types.createTypeWithNullability(types.createSqlType(SqlTypeName.ANY), true), -1);
      case GEOMETRY, GEOGRAPHY -> types.createSqlType(SqlTypeName.GEOMETRY);
      case PRINTED -> VARCHAR.inCalcite(types, -1);
      case OBJECT -> types.createSqlType(SqlTypeName.ANY, Integer.MAX_VALUE, 0);
    };
  }

  /** Returns the digits after the point that a time or timestamp keeps. */
  static int secondDigits(int modifier) {
    return modifier < 0 ? DEFAULT_SECOND_DIGITS : modifier;
  }

  private static RelDataType sized(RelDataTypeFactory types, SqlTypeName name, int size) {
    return types.createSqlType(
        name, Math.min(size, RelDataTypeSystem.DEFAULT.getMaxPrecision(name)));
  }

  private static RelDataType decimal(RelDataTypeFactory types, int modifier) {
    int precision = (modifier - MODIFIER_OFFSET) >> 16;
    int scale = (modifier - MODIFIER_OFFSET) & 0xFFFF;
    // A negative scale shows here as a large one.
    boolean isTooWide =
        types instanceof DecimalTypeFactory
            && precision > types.getTypeSystem().getMaxPrecision(SqlTypeName.DECIMAL);
    return modifier < 0 || scale > precision || isTooWide
        ? DecimalTypeFactory.unbounded(types)
        : types.createSqlType(SqlTypeName.DECIMAL, precision, scale);
  }
}
