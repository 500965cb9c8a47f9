package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.rangefinder.calcite.internal.predicate.Term.Shape;
import dev.rangefinder.internal.cell.ShapeProfile;
import dev.rangefinder.internal.cell.Transform;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Reads tests on two geometries as conditions. A method returns null if it cannot. */
record SpatialComparisons(Scope scope) {
  /** The share of rows that match a window or radius that is given as a parameter. */
  private static final double PARAMETER_FILTER_SHARE = 0.01;

  /** The share of pairs within a radius that is given as a parameter. */
  private static final double PARAMETER_JOIN_SHARE = 0.001;

  /** A window with more vertices is estimated by its bounding box. */
  private static final int MAX_VERTICES = 100_000;

  /** A shape may drift by this share of the sizes in a test without changing its count by much. */
  private static final double HARMLESS_DRIFT = 0.05;

  /** The condition that a predicate without a distance holds. */
  @Nullable Condition holds(SpatialPredicate predicate, Term left, Term right) {
    boolean isOpen =
        predicate == SpatialPredicate.WITHIN
            || predicate == SpatialPredicate.CONTAINS
            || predicate == SpatialPredicate.CONTAINS_PROPERLY;
    Condition related = related(left, predicate.relation(), right, 0, isOpen);
    return related != null && predicate == SpatialPredicate.DISJOINT
        ? scope.fails(related, left, right)
        : related;
  }

  /** The dimensions that a geometry may have. */
  Set<Integer> dimensions(Term term) {
    Shape shape = shape(term);
    if (shape == null) {
      Geometry constant = geometry(term);
      return constant == null ? Set.of(2) : Set.of(Math.max(0, constant.getDimension()));
    } else if (isPoints(shape) || !shape.operand().transform().equals(Transform.NONE)) {
      return Set.of(isPoints(shape) ? 0 : 2);
    }
    return profile(shape).map(ShapeProfile::dimensions).orElse(Set.of(0, 1, 2));
  }

  /** The condition that a distance is at most a radius, which may be a parameter or a column. */
  @Nullable Condition within(Term.Distance distance, Term radius) {
    BigDecimal constant = Terms.number(radius);
    if (constant != null) {
      return within(distance, constant.doubleValue(), false);
    } else if (radius instanceof Term.Field field) {
      Condition near = within(distance, typicalRadius(scope.column(field)), false);
      return marked(near, Condition.doubted(Gap.VARYING_RADIUS));
    } else if (radius instanceof Term.Parameter) {
      boolean isJoin =
          SpatialTerms.shape(distance.from()) != null && SpatialTerms.shape(distance.to()) != null;
      return new Condition.Chance(
          isJoin ? PARAMETER_JOIN_SHARE : PARAMETER_FILTER_SHARE, List.of(distance, radius));
    }
    return radius.equals(Term.Constant.NULL) ? Condition.of(false) : null;
  }

  /** The condition that a distance lies in a set: a union of rings. */
  @Nullable Condition among(Term.Distance distance, RangeSet<BigDecimal> values) {
    List<Condition> rings = new ArrayList<>();
    for (Range<BigDecimal> range : values.subRangeSet(Range.atLeast(BigDecimal.ZERO)).asRanges()) {
      Condition outer =
          range.hasUpperBound()
              ? within(
                  distance,
                  range.upperEndpoint().doubleValue(),
                  range.upperBoundType() == BoundType.OPEN)
              : scope.notNull(distance.from(), distance.to());
      Condition hole =
          within(
              distance,
              range.lowerEndpoint().doubleValue(),
              range.lowerBoundType() == BoundType.CLOSED);
      if (outer == null || hole == null) {
        return null;
      }
      rings.add(Condition.all(List.of(outer, hole.negate())));
    }
    return rings.size() == 1 ? rings.get(0) : Condition.any(rings);
  }

  /** Matches grow with the square of the radius, so this is its root mean square. */
  private static double typicalRadius(ColumnStatistics column) {
    double sum = 0;
    for (ColumnStatistics.Bin bin : column.bins()) {
      sum += bin.share() * Math.pow(Math.max(0, (bin.low() + bin.high()) / 2), 2);
    }
    return Math.sqrt(sum);
  }

  private @Nullable Condition within(Term.Distance distance, double radius, boolean isOpen) {
    Term from = distance.from();
    Term to = distance.to();
    if (radius < 0 || (radius == 0 && isOpen)) {
      return Condition.of(false);
    } else if (isEmpty(from) || isEmpty(to)) {
      // Calcite finds an EMPTY geometry at distance 0 from everything.
      return scope.notNull(from, to);
    }
    double finite = Math.min(radius, Double.MAX_VALUE);
    Condition near = related(from, SpatialRelation.INTERSECTS, to, finite, isOpen);
    if (near instanceof Condition.Local local && hasEmptyRows(distance)) {
      Place place = Place.of(Scope.fieldsOf(distance).get(0).column());
      Condition located = new Condition.Local(local.table(), Regions.anywhere(place));
      return Condition.any(List.of(near, scope.fails(located, distance)));
    }
    return mayBeEmpty(from) || mayBeEmpty(to)
        ? marked(near, Condition.doubted(Gap.EMPTY_SHAPES))
        : near;
  }

  private boolean hasEmptyRows(Term term) {
    List<Term.Field> fields = Scope.fieldsOf(term);
    return fields.size() == 1 && scope.column(fields.get(0)).setAsideShare() > 0;
  }

  private boolean mayBeEmpty(Term term) {
    return hasEmptyRows(term)
        || (term instanceof Shape shape && shape.operand().transform().mayErase());
  }

  private static boolean isEmpty(Term term) {
    Geometry constant = geometry(term);
    return constant != null && constant.isEmpty();
  }

  private static @Nullable Geometry geometry(Term term) {
    return term instanceof Term.Constant constant && constant.value() instanceof Geometry shape
        ? shape
        : null;
  }

  private @Nullable Condition related(
      Term left, SpatialRelation relation, Term right, double distance, boolean isOpen) {
    Shape first = shape(left);
    Shape second = shape(right);
    Geometry window = geometry(right);
    if (left.equals(Term.Constant.NULL) || right.equals(Term.Constant.NULL)) {
      return Condition.of(false);
    } else if (first == null) {
      return second == null ? null : related(right, relation.converse(), left, distance, isOpen);
    } else if (second != null) {
      return first.table() == second.table()
          ? null
          : ofJoin(first, relation, second, distance, isOpen);
    } else if (window != null) {
      return ofFilter(first, relation, window, distance, isOpen);
    }
    return right instanceof Term.Parameter
        ? new Condition.Chance(PARAMETER_FILTER_SHARE, List.of(first, right))
        : null;
  }

  private Condition ofJoin(
      Shape first, SpatialRelation relation, Shape second, double distance, boolean isOpen) {
    JoinGraph.Spatial edge =
        new JoinGraph.Spatial(
            first.table(),
            first.operand(),
            relation,
            second.table(),
            second.operand(),
            distance,
            isOpen);
    boolean isBlind = needsContact(relation, first, second) && !(isFine(first) && isFine(second));
    return Condition.all(
        List.of(
            Edges.link(edge),
            isBlind ? Condition.doubted(Gap.CONTACT) : Condition.of(true),
            markOf(first, distance + side(second)),
            markOf(second, distance + side(first))));
  }

  /** Whether a relation holds only between shapes that meet exactly, and these may. */
  private boolean needsContact(SpatialRelation relation, Shape first, Shape second) {
    return relation == SpatialRelation.TOUCHES
        || (relation == SpatialRelation.EQUALS && !isPoints(first) && !isPoints(second));
  }

  private Condition ofFilter(
      Shape shape, SpatialRelation relation, Geometry constant, double distance, boolean isOpen) {
    Place place = shape.operand().place();
    Transform transform = shape.operand().transform();
    boolean isTooLarge = constant.getNumPoints() > MAX_VERTICES;
    Geometry window = isTooLarge ? constant.getEnvelope() : constant;
    Envelope box = window.getEnvelopeInternal();
    boolean isPlainPoint =
        transform.equals(Transform.NONE) && shape.drift() == 0 && isPoints(shape);
    boolean asksForInside =
        relation == SpatialRelation.WITHIN
            || (relation == SpatialRelation.INTERSECTS && distance == 0);
    if (isPlainPoint && asksForInside && constant.isRectangle()) {
      return new Condition.Local(shape.table(), pointsIn(place, box, isOpen));
    }
    double reach = isOpen && distance > 0 ? Math.nextDown(distance) : distance;
    return Condition.all(
        List.of(
            new WindowConditions(shape.table(), place).of(transform, relation, window, reach),
            needsContact(relation, shape, shape)
                ? Condition.doubted(Gap.CONTACT)
                : Condition.of(true),
            isTooLarge ? Condition.doubted(Gap.TOO_LARGE) : Condition.of(true),
            markOf(shape, distance + box.minExtent())));
  }

  private static Region pointsIn(Place place, Envelope box, boolean isOpen) {
    double minX = isOpen ? Math.nextUp(box.getMinX()) : box.getMinX();
    double minY = isOpen ? Math.nextUp(box.getMinY()) : box.getMinY();
    double maxX = isOpen ? Math.nextDown(box.getMaxX()) : box.getMaxX();
    double maxY = isOpen ? Math.nextDown(box.getMaxY()) : box.getMaxY();
    return isDiagonal(place)
        ? Region.between(place.columns().get(0), Math.max(minX, minY), Math.min(maxX, maxY))
        : new Region.Window(place, minX, minY, maxX, maxY);
  }

  /** Statistics take two columns for a cloud of points, but one column twice is a line of them. */
  private static boolean isDiagonal(Place place) {
    return place instanceof Place.Coordinates pair && pair.x() == pair.y();
  }

  /** What must be said of a shape's estimate, in a test against something of a given size. */
  private Condition markOf(Shape shape, double size) {
    if (isDiagonal(shape.operand().place())
        || shape.drift() > HARMLESS_DRIFT * (size + side(shape))) {
      return Condition.doubted(Gap.ALTERED);
    }
    return shape.drift() > 0 ? Condition.rough() : Condition.of(true);
  }

  private static @Nullable Condition marked(@Nullable Condition condition, Condition mark) {
    return condition == null ? null : Condition.all(List.of(condition, mark));
  }

  private Optional<ShapeProfile> profile(Shape shape) {
    return scope.profile(shape.table(), shape.operand().place());
  }

  private double side(Shape shape) {
    return profile(shape).map(ShapeProfile::meanSide).orElse(0.0);
  }

  private boolean isFine(Shape shape) {
    return !shape.operand().transform().has(Transform.Action.BUFFER)
        && profile(shape).map(ShapeProfile::isFine).orElse(false);
  }

  private boolean isPoints(Shape shape) {
    Operand operand = shape.operand();
    return operand.transform().givesPoints(scope.holdsPoints(shape.table(), operand.place()));
  }

  /** A shape of a row, unless the term is a column of another type that Calcite coerces. */
  private @Nullable Shape shape(Term term) {
    Shape shape = SpatialTerms.shape(term);
    if (shape == null) {
      return null;
    }
    Place place = shape.operand().place();
    for (Term.Field field : Scope.fieldsOf(shape)) {
      ColumnType type = scope.column(field).column().type();
      if (place instanceof Place.Coordinates ? !type.isNumeric() : type != ColumnType.GEOMETRY) {
        return null;
      }
    }
    // A point is its own centroid and its own envelope.
    return scope.holdsPoints(shape.table(), place)
            && isPoints(shape)
            && !shape.operand().transform().mayErase()
        ? new Shape(shape.table(), new Operand(place), shape.drift())
        : shape;
  }

  /** The condition that a geometry is a point whose x or y lies in a set. */
  @Nullable Condition among(Term.Ordinate ordinate, RangeSet<BigDecimal> values) {
    Shape shape = shape(new Shape(ordinate.table(), ordinate.operand(), 0));
    if (shape == null) {
      return null;
    }
    Place place = shape.operand().place();
    Transform transform = shape.operand().transform();
    Region strips = Strips.of(place, ordinate.isX(), values);
    WindowConditions windows = new WindowConditions(shape.table(), place);
    if (isPoints(shape)) {
      return transform.equals(Transform.NONE)
          ? new Condition.Local(shape.table(), strips)
          : windows.transformed(transform, strips, strips);
    }
    // A coarse cell may mix points with other shapes, and a MULTIPOINT of one looks like a point.
    boolean isKnown =
        transform.has(Transform.Action.BUFFER)
            || (isFine(shape) && !dimensions(shape).equals(Set.of(0)));
    Condition points = windows.transformed(transform.onlyPoints(), strips, strips);
    return isKnown ? points : marked(points, Condition.doubted(Gap.NOT_POINTS));
  }
}
