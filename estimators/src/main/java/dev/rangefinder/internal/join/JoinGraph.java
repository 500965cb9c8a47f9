package dev.rangefinder.internal.join;

import dev.rangefinder.internal.feedback.Fingerprints;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * An inner join: filtered tables, and conditions between them. Its size does not depend on the
 * order of any list.
 *
 * @param edges the conditions between two tables that synopses know
 * @param tests the other conditions on several tables, which must be run on their row samples
 */
public record JoinGraph(List<Input> inputs, List<Edge> edges, List<Test> tests) {
  /** Copies the lists. */
  public JoinGraph {
    inputs = List.copyOf(inputs);
    edges = List.copyOf(edges);
    tests = List.copyOf(tests);
  }

  /** A join without tests. */
  public JoinGraph(List<Input> inputs, List<Edge> edges) {
    this(inputs, edges, List.of());
  }

  /** The graph of some of the inputs, in ascending order, and the conditions among them. */
  JoinGraph restrictedTo(Set<Integer> kept) {
    return of(kept.stream().sorted().toList());
  }

  /** The graph of some of the inputs, in the given order. */
  JoinGraph of(List<Integer> order) {
    return new JoinGraph(
        order.stream().map(inputs::get).toList(),
        edges.stream()
            .filter(edge -> order.contains(edge.left()) && order.contains(edge.right()))
            .map(edge -> edge.between(order.indexOf(edge.left()), order.indexOf(edge.right())))
            .toList(),
        tests.stream()
            .filter(test -> order.containsAll(test.condition.tables()))
            .map(test -> test.renumber(order::indexOf))
            .toList());
  }

  TableSummary table(int input) {
    return TableSummary.of(inputs.get(input).statistics());
  }

  List<Equality> equalities() {
    return edges.stream().filter(Equality.class::isInstance).map(Equality.class::cast).toList();
  }

  /**
   * The spatial conditions in the plane of an input's places, each written from its side, tightest
   * first.
   */
  public static List<Spatial> spatialFrom(List<Edge> edges, int input) {
    return edges.stream()
        .flatMap(edge -> Stream.of(edge, edge.reversed()))
        .filter(edge -> edge instanceof Spatial && edge.left() == input)
        .map(Spatial.class::cast)
        .filter(
            edge ->
                edge.leftOperand.transform.keepsPlane() && edge.rightOperand.transform.keepsPlane())
        .sorted(Comparator.comparingDouble(edge -> edge.reach(true)))
        .toList();
  }

  /**
   * A table, and the conditions on it alone.
   *
   * @param tests those that are no region, as conditions on table 0
   */
  public record Input(TableStatistics statistics, Region filter, List<RowExpression> tests) {
    /** An input without tests. */
    public Input(TableStatistics statistics, Region filter) {
      this(statistics, filter, List.of());
    }

    /** A number that breaks ties between inputs alike in every process, whatever their order. */
    long rank() {
      return TableSummary.of(statistics).sample().fingerprint()
          + Fingerprints.of(filter)
          + tests.stream().mapToLong(test -> test.columnsOf(0).hashCode()).sum();
    }
  }

  /**
   * A condition on several inputs.
   *
   * @param bounds the same condition as bounds on the differences of columns; none if it has
   *     another form
   */
  public record Test(RowExpression condition, List<Bound> bounds) {
    /** The same condition on inputs that are numbered anew. */
    public Test renumber(IntUnaryOperator inputs) {
      return new Test(
          condition.renumber(inputs),
          bounds.stream()
              .map(
                  bound ->
                      new Bound(
                          bound.low.renumber(inputs),
                          bound.high.renumber(inputs),
                          bound.slack,
                          bound.isStrict))
              .toList());
    }
  }

  /**
   * The condition {@code low <= high + slack} on columns of two inputs, or {@code <} if it is
   * strict.
   */
  public record Bound(TableColumn low, TableColumn high, double slack, boolean isStrict) {}

  /** A condition between two different inputs, which are named by their index. */
  public sealed interface Edge {
    /** The first input. */
    int left();

    /** The second input. */
    int right();

    /** The columns that it reads of the first input. */
    default List<Integer> leftColumns() {
      return this instanceof Spatial spatial
          ? spatial.leftOperand.place.columns()
          : List.of(((Equality) this).leftColumn);
    }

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

    /** Whether this and another equate one column with two columns of the same row. */
    public boolean sharesOneColumn(Equality other) {
      Equality turned = other.left == left ? other : other.reversed();
      return turned.left == left
          && turned.right == right
          && (turned.leftColumn == leftColumn) != (turned.rightColumn == rightColumn);
    }
  }

  /**
   * The left operand stands in a relation to the right one, or for INTERSECTS is within a distance
   * of it.
   *
   * @param isOpen whether pairs at just the distance, or that meet only on a polygon's border, are
   *     left out, as they are by {@code <} and by {@code ST_Within}
   */
  public record Spatial(
      int left,
      Operand leftOperand,
      SpatialRelation relation,
      int right,
      Operand rightOperand,
      double distance,
      boolean isOpen)
      implements Edge {
    /** A condition that is not open. */
    public Spatial(
        int left,
        Operand leftOperand,
        SpatialRelation relation,
        int right,
        Operand rightOperand,
        double distance) {
      this(left, leftOperand, relation, right, rightOperand, distance, false);
    }

    /** How far apart along x or along y the boxes of two matching rows may be. */
    public double reach(boolean isX) {
      return distance + leftOperand.transform.growth(isX) + rightOperand.transform.growth(isX);
    }

    /** Whether both geometries are tested as they are. */
    public boolean isPlain() {
      return leftOperand.transform.equals(Transform.NONE)
          && rightOperand.transform.equals(Transform.NONE);
    }

    /** Whether a row may match by a part of its box that its geometry does not come near. */
    public boolean comparesBoxes() {
      return relation == SpatialRelation.ENVELOPES_INTERSECT
          || leftOperand.transform.has(Transform.Action.EXPAND)
          || rightOperand.transform.has(Transform.Action.EXPAND);
    }

    @Override
    public Spatial between(int newLeft, int newRight) {
      return new Spatial(newLeft, leftOperand, relation, newRight, rightOperand, distance, isOpen);
    }

    @Override
    public Spatial reversed() {
      return new Spatial(
          right, rightOperand, relation.converse(), left, leftOperand, distance, isOpen);
    }
  }

  /** A place, and what is done to its geometries first. */
  public record Operand(Place place, Transform transform) {
    /** A place as it is. */
    public Operand(Place place) {
      this(place, Transform.NONE);
    }
  }
}
