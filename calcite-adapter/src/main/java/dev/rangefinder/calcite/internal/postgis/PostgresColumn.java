package dev.rangefinder.calcite.internal.postgis;

import dev.rangefinder.calcite.internal.decimal.PrintedDecimal;
import dev.rangefinder.calcite.internal.table.InternalValues;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A column of a PostgreSQL table, as the database's catalog describes it. */
public final class PostgresColumn {
  /** Calcite's timestamps count milliseconds. */
  private static final int CALCITE_SECOND_DIGITS = 3;

  private final String name;
  private final boolean isNullable;
  private final BaseType base;
  private final boolean mayHaveSpGist;

  /**
   * The type of a column, beneath any domains.
   *
   * @param schema the schema that holds the type
   * @param name the type's name in that schema
   * @param modifier its length, precision or kind of shape, packed; negative if there is none
   * @param jdbcType what the driver takes it for, if it does not know the name
   * @param isDeterministic whether its collation, if any, holds only identical texts equal
   */
  record BaseType(
      String schema, String name, int modifier, int jdbcType, boolean isDeterministic) {}

  PostgresColumn(String name, boolean isNullable, BaseType base, boolean mayHaveSpGist) {
    this.name = name;
    this.isNullable = isNullable;
    this.base = base;
    this.mayHaveSpGist = mayHaveSpGist;
  }

  /** Returns the name, without quotes. */
  public String name() {
    return name;
  }

  /** Whether it is a geometry or a geography. */
  public boolean isSpatial() {
    return type() == PostgresType.GEOMETRY || type() == PostgresType.GEOGRAPHY;
  }

  /**
   * Whether a test on it is best left to the database. That accepts what Calcite accepts on a type
   * that both know, and it alone can compare one of the driver's objects with a literal.
   */
  public boolean hasPlainType() {
    return switch (type()) {
      case BIT, MONEY, ARRAY, PRINTED, GEOMETRY, GEOGRAPHY -> false;
      default -> true;
    };
  }

  /** Whether the database's {@code =} agrees with Calcite's on the values as they are read. */
  public boolean equalsAsJava() {
    return ordersAsJava() || (type() == PostgresType.VARCHAR && base.isDeterministic());
  }

  /** Whether the database's {@code <} agrees with Calcite's on the values as they are read. */
  public boolean ordersAsJava() {
    return switch (type()) {
      case BOOLEAN, SMALLINT, INTEGER, BIGINT, NUMERIC, DATE -> true;
      case TIMESTAMP -> PostgresType.secondDigits(base.modifier()) <= CALCITE_SECOND_DIGITS;
      default -> false;
    };
  }

  /**
   * Returns SQL with one parameter, for a value to be stored in the column. The cast has no length
   * and no domain, so that storing refuses a value that does not fit.
   */
  public String parameterSql() {
    return "CAST(? AS " + besideType(quote(base.name())) + ")";
  }

  /** Sets the parameter of {@link #parameterSql} to a value in Calcite's internal form. */
  public void bind(PreparedStatement statement, int index, @Nullable Object value)
      throws SQLException {
    if (value == null) {
      statement.setNull(index, Types.OTHER);
    } else if (value instanceof Geometry shape) {
      statement.setString(index, isSpatial() ? Ewkb.write(shape, shapes()) : shape.toText());
    } else if (value instanceof List<?> elements) {
      statement.setString(index, arrayText(elements));
    } else if (value instanceof Boolean bit && type() == PostgresType.BIT) {
      statement.setString(index, bit ? "1" : "0");
    } else if (value instanceof Double amount && type() == PostgresType.MONEY) {
      // PostgreSQL has no cast from a float to money.
      statement.setBigDecimal(index, BigDecimal.valueOf(amount));
    } else {
      SqlTypeName form =
          switch (type()) {
            case DATE -> SqlTypeName.DATE;
            case TIME -> SqlTypeName.TIME;
            case TIMESTAMP, ZONED_TIMESTAMP -> SqlTypeName.TIMESTAMP;
            default -> SqlTypeName.ANY;
          };
      InternalValues.bind(statement, index, form, infinityOr(form, value));
    }
  }

  /** Gives back the words for what was read from them. */
  private static Object infinityOr(SqlTypeName form, Object value) {
    if (value instanceof PrintedDecimal) {
      return value.toString();
    } else if (value instanceof Number count && form != SqlTypeName.ANY) {
      long days =
          form == SqlTypeName.DATE
              ? count.longValue()
              : Duration.ofMillis(count.longValue()).toDays();
      return InfiniteTimes.isInfinity(days) ? "infinity" : value;
    }
    return value;
  }

  PostgresType type() {
    return PostgresType.named(base.name(), base.jdbcType());
  }

  /** Whether the table has a spatial SP-GiST index, or is a view that may read one. */
  boolean mayHaveSpGist() {
    return mayHaveSpGist;
  }

  DeclaredShapes shapes() {
    return DeclaredShapes.of(base.modifier());
  }

  RelDataType typeInCalcite(RelDataTypeFactory types) {
    return types.createTypeWithNullability(type().inCalcite(types, base.modifier()), isNullable);
  }

  /** Qualifies a name with the schema of the column's type, which holds all of an extension. */
  String besideType(String sqlName) {
    return quote(base.schema()) + "." + sqlName;
  }

  static String quote(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }

  private static String arrayText(@Nullable Object value) {
    if (value == null) {
      return "NULL";
    } else if (value instanceof Object[] elements) {
      return arrayText(Arrays.asList(elements));
    } else if (value instanceof List<?> elements) {
      return elements.stream()
          .map(PostgresColumn::arrayText)
          .collect(Collectors.joining(",", "{", "}"));
    }
    return '"' + value.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
