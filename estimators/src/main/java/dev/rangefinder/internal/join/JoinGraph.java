package dev.rangefinder.internal.join;

import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Set;

/**
 * An inner join: filtered tables, and conditions between pairs of them. Its size does not depend on
 * the order of either list.
 */
public record JoinGraph(List<Input> inputs, List<Edge> edges) {
  /** Copies the lists. */
  public JoinGraph {
    inputs = List.copyOf(inputs);
    edges = List.copyOf(edges);
  }

  /** The graph of some of the inputs, in ascending order, and the edges among them. */
  JoinGraph restrictedTo(Set<Integer> kept) {
    List<Integer> order = kept.stream().sorted().toList();
    return new JoinGraph(
        order.stream().map(inputs::get).toList(),
        edges.stream()
            .filter(edge -> kept.contains(edge.left()) && kept.contains(edge.right()))
            .map(edge -> edge.between(order.indexOf(edge.left()), order.indexOf(edge.right())))
            .toList());
  }

  /** A table, and the conditions on it alone. */
  public record Input(TableStatistics statistics, Region filter) {}

  /** A condition between two different inputs, which are named by their index. */
  public sealed interface Edge {
    /** The first input. */
    int left();

    /** The second input. */
    int right();

    /** The same condition between other inputs. */
    Edge between(int left, int right);

    /** The same condition, written from the other side. */
    Edge reversed();
  }

  /** Two columns are equal. */
  public record Equality(int left, int leftColumn, int right, int rightColumn) implements Edge {
    @Override
    public Equality between(int newLeft, int newRight) {
      return new Equality(newLeft, leftColumn, newRight, rightColumn);
    }

    @Override
    public Equality reversed() {
      return new Equality(right, rightColumn, left, leftColumn);
    }
  }

  /**
   * The left operand stands in a relation to the right one, or for INTERSECTS is within a distance
   * of it.
   */
  public record Spatial(
      int left,
      Operand leftOperand,
      SpatialRelation relation,
      int right,
      Operand rightOperand,
      double distance)
      implements Edge {
    @Override
    public Spatial between(int newLeft, int newRight) {
      return new Spatial(newLeft, leftOperand, relation, newRight, rightOperand, distance);
    }

    @Override
    public Spatial reversed() {
      return new Spatial(right, rightOperand, relation.converse(), left, leftOperand, distance);
    }
  }

  /** A place, or its bounding box, grown by a buffer. */
  public record Operand(Place place, boolean envelope, double buffer) {}
}
