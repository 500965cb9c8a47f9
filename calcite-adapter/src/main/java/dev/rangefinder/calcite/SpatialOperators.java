package dev.rangefinder.calcite;

import dev.rangefinder.calcite.internal.function.FunctionOperators;
import java.util.List;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;

/**
 * The SQL functions that the plugin adds to Calcite's spatial library, which the JDBC driver has
 * already. There is one: {@code ST_DistanceSphere(a, b)}, the metres between two geometries in
 * degrees of longitude and latitude, as in PostGIS.
 */
public final class SpatialOperators {
  private SpatialOperators() {}

  /** Returns the functions as a table, to be chained after a validator's others. */
  public static SqlOperatorTable table() {
    return SqlOperatorTables.of(List.<SqlOperator>of(FunctionOperators.distanceSphere()));
  }

  /**
   * Adds to a schema the functions whose names it has not. Every statement finds those of the root
   * schema, so this serves where there is no operator table to set, as with Calcite's own driver.
   */
  public static void addTo(SchemaPlus schema) {
    FunctionOperators.addTo(schema);
  }
}
