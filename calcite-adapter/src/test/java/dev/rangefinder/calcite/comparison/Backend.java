package dev.rangefinder.calcite.comparison;

/** Where a statement's tables are. A mixed backend has some in the database and some in memory. */
enum Backend {
  MEMORY,
  HSQLDB,
  HSQLDB_MIXED,
  POSTGRES,
  POSTGRES_MIXED,
  /** PostgreSQL with real geometry columns, which stock Calcite cannot read. */
  POSTGIS,
  POSTGIS_MIXED;

  boolean isMixed() {
    return name().endsWith("_MIXED");
  }

  boolean isPostgis() {
    return this == POSTGIS || this == POSTGIS_MIXED;
  }

  boolean needsServer() {
    return isPostgis() || this == POSTGRES || this == POSTGRES_MIXED;
  }

  boolean hasGeometryColumns() {
    return this == MEMORY || isPostgis();
  }
}
