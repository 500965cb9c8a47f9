package dev.rangefinder.calcite.internal.term;

import java.util.List;
import org.apache.calcite.rex.RexCall;

/**
 * Why something cannot be estimated from statistics.
 *
 * @param reason for people: the cause
 * @param remedy for people: what would mend it
 */
public record GuessCause(String reason, String remedy) {
  /** A value that no column's statistics describe. */
  public static final GuessCause COMPUTED =
      new GuessCause(
          "it reads a computed value, which has no statistics",
          "test a column of a table, or store the value in a column");

  /** A condition that relates two columns in a way that no synopsis records. */
  public static final GuessCause TWO_COLUMNS =
      new GuessCause(
          "statistics do not say how these two columns compare",
          "compare with a constant, or store the outcome in a column");

  /** A condition to which the table's synopses gave no answer. */
  public static final GuessCause UNANSWERED =
      new GuessCause(
          "no synopsis of its columns could answer", "analyze the table with the auto kind");

  /** A test of exact contact, between shapes whose statistics are too coarse for it. */
  public static final GuessCause CONTACT =
      new GuessCause(
          "statistics are too coarse to show which shapes only touch or are equal",
          "test for an intersection or a distance; in a join, a larger budget may do");

  /** A pattern that tells apart shapes that statistics do not. */
  public static final GuessCause BORDERS =
      new GuessCause(
          "statistics do not say how the borders of these shapes meet",
          "use one of the named predicates");

  /** A geometry that may lie well away from the one that is estimated in its place. */
  public static final GuessCause ALTERED =
      new GuessCause(
          "statistics do not describe the geometry that it computes",
          "store that geometry in a column");

  /** A coordinate of a column that holds more than points. */
  public static final GuessCause NOT_POINTS =
      new GuessCause(
          "only points have coordinates, and statistics do not say which rows are points",
          "take the coordinate of ST_Centroid");

  /** A distance between geometries of which some are EMPTY. */
  public static final GuessCause EMPTY_SHAPES =
      new GuessCause(
          "an EMPTY geometry is at distance 0 from everything, and those pairs are left out",
          "store NULL in place of EMPTY geometries");

  /** A radius that differs from row to row. */
  public static final GuessCause VARYING_RADIUS =
      new GuessCause(
          "statistics do not say where the large radii lie, so a typical one is taken",
          "store the buffer of each row in a column");

  /** A condition past the limits on size and depth. */
  public static final GuessCause TOO_LARGE =
      new GuessCause(
          "it is too large or too deeply nested to estimate quickly",
          "put its constants in a table and join with that");

  /** A table that was never analysed. */
  public static GuessCause noStatistics(List<String> table) {
    return ofTable(table, " has no statistics");
  }

  /** A table whose statistics describe other columns or other rows than it has now. */
  public static GuessCause outOfDate(List<String> table) {
    return ofTable(table, " has changed since it was analysed");
  }

  /** A function or operator that is not seen through. */
  public static GuessCause unsupported(RexCall call) {
    return new GuessCause(
        "statistics do not describe this use of " + call.getOperator().getName(),
        "compare the plain column with a constant, or store the result in a column");
  }

  private static GuessCause ofTable(List<String> table, String state) {
    String name = String.join(".", table);
    return new GuessCause(name + state, "analyze " + name);
  }
}
