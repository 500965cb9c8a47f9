package dev.rangefinder.calcite.internal.predicate;

import java.util.List;
import org.apache.calcite.rex.RexCall;

/**
 * Why something cannot be estimated from statistics.
 *
 * @param reason for people: the cause
 * @param remedy for people: what would mend it
 */
public record Gap(String reason, String remedy) {
  /** A value that no column's statistics describe. */
  public static final Gap COMPUTED =
      new Gap(
          "it reads a computed value, which has no statistics",
          "test a column of a table, or store the value in a column");

  /** A condition that relates two columns in a way that no synopsis records. */
  public static final Gap TWO_COLUMNS =
      new Gap(
          "statistics do not say how these two columns compare",
          "compare with a constant, or store the outcome in a column");

  /** A condition to which the table's synopses gave no answer. */
  public static final Gap UNANSWERED =
      new Gap("no synopsis of its columns could answer", "analyze the table with the auto kind");

  /** A test of exact contact between shapes that statistics know only roughly. */
  static final Gap CONTACT =
      new Gap(
          "statistics are too coarse to show which shapes only touch or are equal",
          "test for an intersection or a distance; in a join, a larger budget may do");

  /** A pattern that tells apart shapes that statistics do not. */
  static final Gap BORDERS =
      new Gap(
          "statistics do not say how the borders of these shapes meet",
          "use one of the named predicates");

  /** A geometry that may lie well away from the one that is estimated in its place. */
  static final Gap ALTERED =
      new Gap(
          "statistics do not describe the geometry that it computes",
          "store that geometry in a column");

  /** A coordinate of a column that holds more than points. */
  static final Gap NOT_POINTS =
      new Gap(
          "only points have coordinates, and statistics do not say which rows are points",
          "take the coordinate of ST_Centroid");

  /** A distance between geometries of which some are EMPTY. */
  static final Gap EMPTY_SHAPES =
      new Gap(
          "an EMPTY geometry is at distance 0 from everything, and those pairs are left out",
          "store NULL in place of EMPTY geometries");

  /** A radius that differs from row to row. */
  static final Gap VARYING_RADIUS =
      new Gap(
          "statistics do not say where the large radii lie, so a typical one is taken",
          "store the buffer of each row in a column");

  /** A condition past the limits on size and depth. */
  static final Gap TOO_LARGE =
      new Gap(
          "it is too large or too deeply nested to estimate quickly",
          "put its constants in a table and join with that");

  /** A table that was never analysed. */
  public static Gap noStatistics(List<String> table) {
    return ofTable(table, " has no statistics");
  }

  /** A table whose statistics describe other columns or other rows than it has now. */
  public static Gap outOfDate(List<String> table) {
    return ofTable(table, " has changed since it was analysed");
  }

  /** A function or operator that is not seen through. */
  static Gap unsupported(RexCall call) {
    return new Gap(
        "statistics do not describe this use of " + call.getOperator().getName(),
        "compare the plain column with a constant, or store the result in a column");
  }

  private static Gap ofTable(List<String> table, String state) {
    String name = String.join(".", table);
    return new Gap(name + state, "analyze " + name);
  }
}
