package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import dev.rangefinder.calcite.internal.sphere.SphereShape;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.SpatialTerms;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Term.RowGeometry;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.internal.toolkit.cell.ShapeProfile;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.internal.toolkit.region.Regions;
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
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * Translates a test on two geometries: into a region if one is constant, and into an edge if they
 * come from two tables. A result is empty if statistics cannot describe the test. {@code isOpen}
 * says that a test excludes its boundary, as ST_Within and {@code <} do.
 */
record SpatialTranslator(Scope scope) {
  /** The share of rows in a window or radius that is a parameter. Such windows tend to be small. */
  private static final double PARAMETER_FILTER_SHARE = 0.01;

  /**
   * The share of pairs within a radius that is a parameter. Joins tend to use smaller radii still.
   */
  private static final double PARAMETER_JOIN_SHARE = 0.001;

  /** A window with more vertices is estimated by its bounding box, which keeps planning quick. */
  private static final int MAX_VERTICES = 100_000;

  /** A shape may drift by this share of the sizes in a test without changing its count by much. */
  private static final double HARMLESS_DRIFT = 0.05;

  /** The condition that a predicate without a distance holds. */
  Optional<RowCondition> holds(SpatialPredicate predicate, Term left, Term right) {
    boolean isOpen =
        predicate == SpatialPredicate.WITHIN
            || predicate == SpatialPredicate.CONTAINS
            || predicate == SpatialPredicate.CONTAINS_PROPERLY;
    return related(left, predicate.relation(), right, 0, isOpen)
        .map(
            related ->
                predicate == SpatialPredicate.DISJOINT
                    ? scope.fails(related, left, right)
                    : related);
  }

  /** The dimensions that a geometry may have. */
  Set<Integer> dimensions(Term term) {
    return shape(term)
        .map(this::dimensionsOfRows)
        .orElseGet(
            () ->
                Set.of(
                    geometry(term)
                        .map(constant -> Math.max(0, constant.getDimension()))
                        .orElse(2)));
  }

  private Set<Integer> dimensionsOfRows(RowGeometry shape) {
    if (isPoints(shape) || !shape.operand().transform().equals(Transform.NONE)) {
      return Set.of(isPoints(shape) ? 0 : 2);
    }
    return profile(shape).map(ShapeProfile::dimensions).orElse(Set.of(0, 1, 2));
  }

  /** The condition that a distance is at most a radius, which may be a parameter or a column. */
  Optional<RowCondition> within(Term.Distance distance, Term radius) {
    Optional<BigDecimal> constant = Terms.number(radius);
    if (constant.isPresent()) {
      return within(distance, constant.get().doubleValue(), false);
    } else if (radius instanceof Term.ColumnRef field) {
      return within(distance, typicalRadius(scope.column(field)), false)
          .map(near -> near.and(RowCondition.uncertain(GuessCause.VARYING_RADIUS)));
    } else if (radius instanceof Term.Parameter) {
      boolean isJoin =
          SpatialTerms.shape(distance.from()).isPresent()
              && SpatialTerms.shape(distance.to()).isPresent();
      return Optional.of(
          new RowCondition.FixedShare(
              isJoin ? PARAMETER_JOIN_SHARE : PARAMETER_FILTER_SHARE, List.of(distance, radius)));
    }
    return radius.equals(Term.Constant.NULL)
        ? Optional.of(RowCondition.of(false))
        : Optional.empty();
  }

  /** The condition that a distance lies in a set: a union of rings. */
  Optional<RowCondition> among(Term.Distance distance, RangeSet<BigDecimal> values) {
    List<RowCondition> rings = new ArrayList<>();
    for (Range<BigDecimal> range : values.subRangeSet(Range.atLeast(BigDecimal.ZERO)).asRanges()) {
      Optional<RowCondition> outer =
          range.hasUpperBound()
              ? within(
                  distance,
                  range.upperEndpoint().doubleValue(),
                  range.upperBoundType() == BoundType.OPEN)
              : Optional.of(scope.notNull(distance.from(), distance.to()));
      Optional<RowCondition> hole =
          within(
              distance,
              range.lowerEndpoint().doubleValue(),
              range.lowerBoundType() == BoundType.CLOSED);
      if (outer.isEmpty() || hole.isEmpty()) {
        return Optional.empty();
      }
      rings.add(outer.get().and(hole.get().negate()));
    }
    return Optional.of(rings.size() == 1 ? rings.get(0) : RowCondition.any(rings));
  }

  /** Matches grow with the square of the radius, so this is its root mean square. */
  private static double typicalRadius(ColumnStatistics column) {
    double sum = 0;
    for (ColumnStatistics.Bin bin : column.bins()) {
      sum += bin.share() * Math.pow(Math.max(0, (bin.low() + bin.high()) / 2), 2);
    }
    return Math.sqrt(sum);
  }

  private Optional<RowCondition> within(Term.Distance distance, double radius, boolean isOpen) {
    Term from = distance.from();
    Term to = distance.to();
    if (radius < 0 || (radius == 0 && isOpen)) {
      return Optional.of(RowCondition.of(false));
    } else if (distance.isOnGlobe()) {
      return onGlobe(from, to, Math.toDegrees(radius / SphereShape.RADIUS), isOpen);
    } else if (isEmpty(from) || isEmpty(to)) {
      return Optional.of(scope.notNull(from, to));
    }
    return related(from, SpatialRelation.INTERSECTS, to, Math.min(radius, Double.MAX_VALUE), isOpen)
        .map(near -> withEmptyRows(near, distance));
  }

  /** The condition that two shapes are within so many degrees of arc. */
  private Optional<RowCondition> onGlobe(Term from, Term to, double arc, boolean isOpen) {
    RowGeometry shape = shape(from).orElse(null);
    if (shape == null) {
      return shape(to).flatMap(any -> onGlobe(to, from, arc, isOpen));
    } else if (geometry(to).isEmpty()) {
      Term other = shape(to).<Term>map(SpatialTranslator::onGlobe).orElse(to);
      return related(onGlobe(shape), SpatialRelation.INTERSECTS, other, Math.min(arc, 180), isOpen);
    }
    Envelope extent = scope.extent(shape.table(), shape.operand());
    return geometry(to)
        .filter(centre -> centre instanceof Point && !centre.isEmpty())
        .filter(
            centre ->
                Math.abs(centre.getCoordinate().y) <= 90
                    && Math.abs(centre.getCoordinate().x) <= 360)
        .map(
            centre ->
                GlobeDiscs.around((Point) centre, arc, extent).stream()
                    .map(part -> ofFilter(shape, SpatialRelation.INTERSECTS, part, 0, false))
                    .toList())
        .map(parts -> parts.size() == 1 ? parts.get(0) : RowCondition.any(parts));
  }

  private static RowGeometry onGlobe(RowGeometry shape) {
    Operand operand = new Operand(shape.operand().place(), shape.operand().transform().onGlobe());
    return new RowGeometry(shape.table(), operand, shape.drift());
  }

  /** Calcite finds an EMPTY geometry at distance 0 from everything. A join cannot count those. */
  private RowCondition withEmptyRows(RowCondition near, Term.Distance distance) {
    if (near instanceof RowCondition.InRegion inRegion && hasEmptyRows(distance)) {
      Place place = Place.of(distance.columns().get(0).column());
      RowCondition located = new RowCondition.InRegion(inRegion.table(), Regions.anywhere(place));
      return near.or(scope.fails(located, distance));
    }
    return mayBeEmpty(distance.from()) || mayBeEmpty(distance.to())
        ? near.and(RowCondition.uncertain(GuessCause.EMPTY_SHAPES))
        : near;
  }

  private boolean hasEmptyRows(Term term) {
    List<Term.ColumnRef> fields = term.columns();
    return fields.size() == 1 && scope.column(fields.get(0)).setAsideShare() > 0;
  }

  private boolean mayBeEmpty(Term term) {
    return hasEmptyRows(term)
        || (term instanceof RowGeometry shape && shape.operand().transform().mayErase());
  }

  private static boolean isEmpty(Term term) {
    return geometry(term).filter(Geometry::isEmpty).isPresent();
  }

  private static Optional<Geometry> geometry(Term term) {
    return term instanceof Term.Constant constant && constant.value() instanceof Geometry shape
        ? Optional.of(shape)
        : Optional.empty();
  }

  private Optional<RowCondition> related(
      Term left, SpatialRelation relation, Term right, double distance, boolean isOpen) {
    Optional<RowGeometry> first = shape(left);
    Optional<RowGeometry> second = shape(right);
    if (left.equals(Term.Constant.NULL) || right.equals(Term.Constant.NULL)) {
      return Optional.of(RowCondition.of(false));
    } else if (first.isEmpty()) {
      return second.flatMap(any -> related(right, relation.converse(), left, distance, isOpen));
    }
    RowGeometry shape = first.get();
    if (second.isPresent()) {
      return second
          .filter(other -> other.table() != shape.table())
          .map(other -> ofJoin(shape, relation, other, distance, isOpen));
    }
    return right instanceof Term.Parameter
        ? Optional.of(new RowCondition.FixedShare(PARAMETER_FILTER_SHARE, List.of(shape, right)))
        : geometry(right).map(window -> ofFilter(shape, relation, window, distance, isOpen));
  }

  private RowCondition ofJoin(
      RowGeometry first,
      SpatialRelation relation,
      RowGeometry second,
      double distance,
      boolean isOpen) {
    JoinGraph.Spatial edge =
        new JoinGraph.Spatial(
            first.table(),
            first.operand(),
            relation,
            second.table(),
            second.operand(),
            distance,
            isOpen);
    boolean isTooCoarse =
        needsContact(relation, first, second) && !(isFine(first) && isFine(second));
    return RowCondition.all(
        List.of(
            Edges.condition(edge),
            isTooCoarse ? RowCondition.uncertain(GuessCause.CONTACT) : RowCondition.of(true),
            driftMark(first, distance + meanSide(second)),
            driftMark(second, distance + meanSide(first))));
  }

  /** Whether a relation holds only between shapes that meet exactly, and these may. */
  private boolean needsContact(SpatialRelation relation, RowGeometry first, RowGeometry second) {
    return relation == SpatialRelation.TOUCHES
        || (relation == SpatialRelation.EQUALS && !isPoints(first) && !isPoints(second));
  }

  private RowCondition ofFilter(
      RowGeometry shape,
      SpatialRelation relation,
      Geometry constant,
      double distance,
      boolean isOpen) {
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
      return new RowCondition.InRegion(shape.table(), pointsIn(place, box, isOpen));
    }
    double reach = isOpen && distance > 0 ? Math.nextDown(distance) : distance;
    return RowCondition.all(
        List.of(
            new WindowTranslator(shape.table(), place).of(transform, relation, window, reach),
            needsContact(relation, shape, shape)
                ? RowCondition.uncertain(GuessCause.CONTACT)
                : RowCondition.of(true),
            isTooLarge ? RowCondition.uncertain(GuessCause.TOO_LARGE) : RowCondition.of(true),
            driftMark(shape, distance + box.minExtent())));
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

  /**
   * Whether a place is {@code ST_Point(x, x)}, whose points lie on a line that no synopsis knows.
   */
  private static boolean isDiagonal(Place place) {
    return place instanceof Place.Coordinates pair && pair.x() == pair.y();
  }

  /**
   * Marks an estimate as approximate if a shape may have moved, and as uncertain if the move is
   * large against the size of what it is tested with.
   */
  private RowCondition driftMark(RowGeometry shape, double size) {
    if (isDiagonal(shape.operand().place())
        || shape.drift() > HARMLESS_DRIFT * (size + meanSide(shape))) {
      return RowCondition.uncertain(GuessCause.ALTERED);
    }
    return shape.drift() > 0 ? RowCondition.approximate() : RowCondition.of(true);
  }

  private Optional<ShapeProfile> profile(RowGeometry shape) {
    return scope.profile(shape.table(), shape.operand().place());
  }

  private double meanSide(RowGeometry shape) {
    return profile(shape).map(ShapeProfile::meanSide).orElse(0.0);
  }

  /** Whether statistics hold the outlines of a shape closely enough to show exact contact. */
  private boolean isFine(RowGeometry shape) {
    return !shape.operand().transform().has(Transform.Action.BUFFER)
        && profile(shape).map(ShapeProfile::isFine).orElse(false);
  }

  private boolean isPoints(RowGeometry shape) {
    Operand operand = shape.operand();
    return operand.transform().givesPoints(scope.holdsPoints(shape.table(), operand.place()));
  }

  /** A shape of a row, unless the term is a column of another type that Calcite coerces. */
  private Optional<RowGeometry> shape(Term term) {
    return SpatialTerms.shape(term).filter(this::hasTypesOfPlace).map(this::simplified);
  }

  private boolean hasTypesOfPlace(RowGeometry shape) {
    boolean isCoordinates = shape.operand().place() instanceof Place.Coordinates;
    return shape.columns().stream()
        .map(field -> scope.column(field).column().type())
        .allMatch(type -> isCoordinates ? type.isNumeric() : type == ColumnType.GEOMETRY);
  }

  /** A point is its own centroid and its own envelope. */
  private RowGeometry simplified(RowGeometry shape) {
    Place place = shape.operand().place();
    return scope.holdsPoints(shape.table(), place)
            && isPoints(shape)
            && shape.operand().transform().keepsPlane()
            && !shape.operand().transform().mayErase()
        ? new RowGeometry(shape.table(), new Operand(place), shape.drift())
        : shape;
  }

  /** The condition that a geometry is a point whose x or y lies in a set. */
  Optional<RowCondition> among(Term.Ordinate ordinate, RangeSet<BigDecimal> values) {
    return shape(new RowGeometry(ordinate.table(), ordinate.operand(), 0))
        .map(shape -> ordinateAmong(shape, ordinate.isX(), values));
  }

  private RowCondition ordinateAmong(RowGeometry shape, boolean isX, RangeSet<BigDecimal> values) {
    Place place = shape.operand().place();
    Transform transform = shape.operand().transform();
    Region strips = CoordinateRanges.of(place, isX, values);
    WindowTranslator windows = new WindowTranslator(shape.table(), place);
    if (isPoints(shape)) {
      return transform.equals(Transform.NONE)
          ? new RowCondition.InRegion(shape.table(), strips)
          : windows.transformed(transform, strips, strips);
    }
    // A coarse cell may mix points with other shapes, and a MULTIPOINT of one looks like a point.
    boolean isKnown =
        transform.has(Transform.Action.BUFFER)
            || (isFine(shape) && !dimensions(shape).equals(Set.of(0)));
    RowCondition points = windows.transformed(transform.onlyPoints(), strips, strips);
    return isKnown ? points : points.and(RowCondition.uncertain(GuessCause.NOT_POINTS));
  }
}
