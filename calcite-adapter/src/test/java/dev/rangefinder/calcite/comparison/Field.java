package dev.rangefinder.calcite.comparison;

import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * The columns that every table has. Those that need a guard are NOT NULL, since Calcite computes a
 * nullable operand even where an earlier conjunct is false.
 */
enum Field {
  ID("INTEGER NOT NULL", SqlTypeName.INTEGER),
  K("INTEGER", SqlTypeName.INTEGER),
  BIG("BIGINT", SqlTypeName.BIGINT),
  PRICE("DECIMAL(6, 2)", SqlTypeName.DECIMAL, 6, 2),
  /** In PostgreSQL this is a {@code numeric} with no precision. */
  WEIGHT("DECIMAL(5, 1)", SqlTypeName.DECIMAL, 5, 1),
  R("DOUBLE PRECISION", SqlTypeName.DOUBLE),
  NAME("VARCHAR(20)", SqlTypeName.VARCHAR, 20),
  /** In a database with a collation this ignores case. */
  TAG("VARCHAR(20)", SqlTypeName.VARCHAR, 20),
  /** A divisor, which is 0 in a bad row. */
  Z("INTEGER NOT NULL", SqlTypeName.INTEGER),
  /** A number as text, except in a bad row. */
  DIGITS("VARCHAR(20) NOT NULL", SqlTypeName.VARCHAR, 20),
  /** WKT, except in a bad row. */
  NOTE("VARCHAR(40) NOT NULL", SqlTypeName.VARCHAR, 40),
  X("DOUBLE PRECISION", SqlTypeName.DOUBLE),
  Y("DOUBLE PRECISION", SqlTypeName.DOUBLE),
  WKT("VARCHAR(4000)", SqlTypeName.VARCHAR, 4000),
  /** The geometry of {@link #WKT}, which only some backends have. HSQLDB holds it as text. */
  G("VARCHAR(4000)", SqlTypeName.GEOMETRY);

  private final String declaration;
  private final SqlTypeName type;
  private final int[] size;

  Field(String declaration, SqlTypeName type, int... size) {
    this.declaration = declaration;
    this.type = type;
    this.size = size;
  }

  static List<Field> all(boolean withGeometry) {
    return Stream.of(values()).filter(field -> withGeometry || field != G).toList();
  }

  String declaration() {
    return declaration;
  }

  RelDataType type(RelDataTypeFactory types) {
    RelDataType sized =
        switch (size.length) {
          case 0 -> types.createSqlType(type);
          case 1 -> types.createSqlType(type, size[0]);
          default -> types.createSqlType(type, size[0], size[1]);
        };
    return types.createTypeWithNullability(sized, !declaration.endsWith("NOT NULL"));
  }
}
