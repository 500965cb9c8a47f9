package dev.rangefinder.calcite.comparison;

/** How the plugin's outcome compares with stock Calcite's and a database's. */
enum TrialResult {
  /** We equal a database. Stock need not run, since nothing that it does could fail us. */
  SAME_AS_DATABASE(false),
  /** We equal stock, and no database can run the statement. */
  SAME_AS_STOCK(false),
  /** We equal a database, and stock was run and fails or differs. */
  BETTER_THAN_STOCK(false),
  /** We equal stock, and both differ from the database. */
  DIFFERS_LIKE_STOCK(false),
  BOTH_THROW(false),
  THROWS_WHERE_STOCK_IS_WRONG(false),
  /** We give no answer to check, or have nothing to check it by, and stock exceeds the bound. */
  STOCK_TIMES_OUT(false),
  /** Only we can run the statement. */
  NO_REFERENCE(false),

  WRONG_ROWS(true),
  /** Our rows match no reference, and stock fails or is wrong in another way. */
  WRONG_ROWS_STOCK_BAD_TOO(true),
  THROWS(true),
  TIMES_OUT(true),
  WRONG_WRITE(true),
  WRONG_WRITE_LIKE_STOCK(true),
  /** A write fails, as it may, but the error names no cause. */
  UNCLEAR_WRITE_ERROR(true);

  private final boolean isFailure;

  TrialResult(boolean isFailure) {
    this.isFailure = isFailure;
  }

  boolean isFailure() {
    return isFailure;
  }
}
