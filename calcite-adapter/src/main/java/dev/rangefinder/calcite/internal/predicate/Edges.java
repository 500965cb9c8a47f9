package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.join.JoinGraph.Equality;
import dev.rangefinder.internal.join.JoinGraph.Spatial;
import dev.rangefinder.region.SpatialRelation;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Makes the edges of join graphs in one form: the table with the lower number is on the left. */
public final class Edges {
  private Edges() {}

  /** The condition that an edge holds. A column of a row is taken to equal itself. */
  static RowCondition condition(Edge edge) {
    if (edge.left() == edge.right() && edge instanceof Equality && edge.equals(edge.reversed())) {
      return RowCondition.of(true);
    }
    return new RowCondition.OnEdge(edge.left() <= edge.right() ? edge : edge.reversed());
  }

  /** The same edge between tables that are numbered anew, in the same order. */
  public static Edge renumber(Edge edge, IntUnaryOperator tables) {
    return edge.between(tables.applyAsInt(edge.left()), tables.applyAsInt(edge.right()));
  }

  /** Whether every pair of rows that one edge joins is plainly joined by another too. */
  public static boolean implies(Edge narrow, Edge wide) {
    return narrow.equals(wide)
        || (narrow instanceof Spatial near
            && wide instanceof Spatial far
            && near.left() == far.left()
            && near.right() == far.right()
            && near.leftOperand().equals(far.leftOperand())
            && near.rightOperand().equals(far.rightOperand())
            && isWider(far, near));
  }

  private static boolean isWider(Spatial far, Spatial near) {
    boolean keepsTies = near.isOpen() || !far.isOpen();
    return switch (far.relation()) {
      case ENVELOPES_INTERSECT -> near.distance() == 0;
      case INTERSECTS ->
          near.relation() != SpatialRelation.ENVELOPES_INTERSECT
              && (near.distance() < far.distance()
                  || (near.distance() == far.distance() && keepsTies));
      case CONTAINS, WITHIN ->
          near.relation() == SpatialRelation.EQUALS
              || (near.relation() == far.relation() && keepsTies);
      default -> false;
    };
  }

  /** The columns of one table that an edge reads. */
  public static List<Integer> columns(Edge edge, int table) {
    if (table != edge.left() && table != edge.right()) {
      return List.of();
    } else if (edge instanceof Spatial spatial) {
      return (table == edge.left() ? spatial.leftOperand() : spatial.rightOperand())
          .place()
          .columns();
    }
    Equality equality = (Equality) edge;
    return List.of(table == edge.left() ? equality.leftColumn() : equality.rightColumn());
  }
}
