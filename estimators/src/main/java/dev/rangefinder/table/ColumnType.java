package dev.rangefinder.table;

/** The families of column that statistics tell apart, with the Java class of their values. */
public enum ColumnType {
  /** Whole numbers, as any {@link Number}. */
  INTEGER,
  /** Decimal and floating-point numbers, as any {@link Number}. */
  REAL,
  /** Days since 1970-01-01, as a {@link Number}. */
  DATE,
  /** Milliseconds since midnight, as a {@link Number}. */
  TIME,
  /** Milliseconds since 1970-01-01 00:00:00, as a {@link Number}. */
  TIMESTAMP,
  /** {@link Boolean} values, which regions read as 0 and 1. */
  BOOLEAN,
  /** {@link String} values. */
  TEXT,
  /** JTS geometries in a plane. */
  GEOMETRY,
  /** Anything else. Only NULLs and distinct values are counted. */
  OTHER;

  /** Whether values are plain numbers, and so may serve as coordinates. */
  public boolean isNumeric() {
    return this == INTEGER || this == REAL;
  }

  /** Whether values have an order, and so a histogram. */
  public boolean isOrdered() {
    return this != GEOMETRY && this != OTHER;
  }
}
