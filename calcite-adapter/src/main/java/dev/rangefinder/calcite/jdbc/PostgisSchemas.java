package dev.rangefinder.calcite.jdbc;

import dev.rangefinder.calcite.internal.postgis.PostgisSchema;
import org.apache.calcite.schema.SchemaPlus;

/** Lets Calcite's JDBC adapter read PostGIS's geometry columns. */
public final class PostgisSchemas {
  private PostgisSchemas() {}

  /**
   * Gives the type GEOMETRY to the geometry and geography columns of each JDBC schema on PostgreSQL
   * that is directly under {@code parent}, and makes its other columns readable. The driver does
   * this for the schemas of its model; call it after adding such a schema yourself, and then look
   * the schema up again.
   */
  public static void enableGeometry(SchemaPlus parent) {
    PostgisSchema.adoptAll(parent);
  }
}
