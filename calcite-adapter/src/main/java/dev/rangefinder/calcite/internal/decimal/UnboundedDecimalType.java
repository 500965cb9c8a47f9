package dev.rangefinder.calcite.internal.decimal;

import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.sql.type.BasicSqlType;
import org.apache.calcite.sql.type.SqlTypeName;

/** A DECIMAL with no precision and no scale. A cast to it rounds nothing, in Java or in SQL. */
public final class UnboundedDecimalType extends BasicSqlType {
  UnboundedDecimalType(boolean isNullable) {
    super(RelDataTypeSystem.DEFAULT, SqlTypeName.DECIMAL, isNullable);
  }

  @Override
  public int getPrecision() {
    return PRECISION_NOT_SPECIFIED;
  }

  @Override
  public int getScale() {
    return SCALE_NOT_SPECIFIED;
  }

  /** Types are equal if their texts are, and a bare DECIMAL has a scale of 0. */
  @Override
  protected void generateTypeString(StringBuilder text, boolean withDetail) {
    text.append("NUMERIC");
  }
}
