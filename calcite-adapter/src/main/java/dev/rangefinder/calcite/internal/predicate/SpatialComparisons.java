package dev.rangefinder.calcite.internal.predicate;

import com.google.common.base.Ascii;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.rangefinder.calcite.internal.predicate.Term.Shape;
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
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Reads tests on two geometries as conditions. A method returns null if it cannot. */
record SpatialComparisons(Scope scope) {
  /** The share of rows that match a window or radius that is given as a parameter. */
  private static final double PARAMETER_FILTER_SHARE = 0.01;

  /** The share of pairs within a radius that is given as a parameter. */
  private static final double PARAMETER_JOIN_SHARE = 0.001;

  /** A window with more vertices is estimated by its bounding box. */
  private static final int MAX_VERTICES = 100_000;

  /** The condition that a predicate without a distance holds. */
  @Nullable Condition holds(SpatialPredicate predicate, Term left, Term right) {
    Condition related = related(left, predicate.relation(), right, 0);
    return related != null && predicate == SpatialPredicate.DISJOINT
        ? scope.fails(related, left, right)
        : related;
  }

  /** The condition that {@code ST_Relate} holds, for the patterns of the named predicates. */
  @Nullable Condition matches(Term left, Term right, String pattern) {
    SpatialPredicate predicate =
        switch (Ascii.toUpperCase(pattern)) {
          case "T*****FF*", "T**FF*FF*", "******FF*" -> SpatialPredicate.CONTAINS;
          case "T*F**F***", "**F**F***" -> SpatialPredicate.WITHIN;
          case "T*F**FFF*" -> SpatialPredicate.EQUALS;
          case "FF*FF****" -> SpatialPredicate.DISJOINT;
          case "T*T***T**", "1*T***T**" -> SpatialPredicate.OVERLAPS;
          case "T*T******", "T*****T**" -> SpatialPredicate.CROSSES;
          // Any other pattern that asks for a shared point is at most an intersection.
          default -> pattern.matches("(|.|...|....)[Tt012].*") ? SpatialPredicate.INTERSECTS : null;
        };
    return predicate == null ? null : roughly(holds(predicate, left, right));
  }

  /** The condition that a distance is at most a radius, which may be a parameter or a column. */
  @Nullable Condition within(Term.Distance distance, Term radius) {
    BigDecimal constant = Terms.number(radius);
    if (constant != null) {
      return within(distance, constant.doubleValue());
    } else if (radius instanceof Term.Field field) {
      return roughly(within(distance, typicalRadius(scope.column(field))));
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
              ? within(distance, range.upperEndpoint().doubleValue())
              : scope.notNull(distance.from(), distance.to());
      Condition hole =
          range.contains(BigDecimal.ZERO)
              ? Condition.of(false)
              : within(distance, range.lowerEndpoint().doubleValue());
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

  private @Nullable Condition within(Term.Distance distance, double radius) {
    Term from = distance.from();
    Term to = distance.to();
    if (radius < 0) {
      return Condition.of(false);
    } else if (isEmpty(from) || isEmpty(to)) {
      // Calcite finds an EMPTY geometry at distance 0 from everything.
      return scope.notNull(from, to);
    }
    double finite = Math.min(radius, Double.MAX_VALUE);
    Condition near = related(from, SpatialRelation.INTERSECTS, to, finite);
    if (near instanceof Condition.Local local && hasEmptyRows(distance)) {
      Place place = Place.of(Scope.fieldsOf(distance).get(0).column());
      Condition located = new Condition.Local(local.table(), Regions.anywhere(place));
      return Condition.any(List.of(near, scope.fails(located, distance)));
    }
    return near;
  }

  private boolean hasEmptyRows(Term term) {
    List<Term.Field> fields = Scope.fieldsOf(term);
    return fields.size() == 1 && scope.column(fields.get(0)).setAsideShare() > 0;
  }

  private static boolean isEmpty(Term term) {
    return term instanceof Term.Constant constant
        && constant.value() instanceof Geometry shape
        && shape.isEmpty();
  }

  private @Nullable Condition related(
      Term left, SpatialRelation relation, Term right, double distance) {
    Shape first = shape(left);
    Shape second = shape(right);
    if (left.equals(Term.Constant.NULL) || right.equals(Term.Constant.NULL)) {
      return Condition.of(false);
    } else if (first == null) {
      return second == null ? null : related(right, relation.converse(), left, distance);
    }
    Condition related = ofShape(first, ofCentres(relation, first, second), right, distance);
    return isRough(first, relation) || isRough(right, relation) ? roughly(related) : related;
  }

  private static boolean isRough(Term term, SpatialRelation relation) {
    if (term instanceof Shape shape) {
      return shape.isCentre()
          || shape.operand().envelope()
          || (shape.operand().buffer() > 0 && relation != SpatialRelation.INTERSECTS);
    }
    return term instanceof Term.Constant constant
        && constant.value() instanceof Geometry window
        && window.getNumPoints() > MAX_VERTICES;
  }

  private static @Nullable Condition roughly(@Nullable Condition condition) {
    return condition == null ? null : Condition.all(List.of(condition, Condition.rough()));
  }

  private @Nullable Condition ofShape(
      Shape first, SpatialRelation actual, Term right, double distance) {
    Shape second = shape(right);
    if (second != null) {
      return first.table() == second.table()
          ? null
          : Edges.link(
              new JoinGraph.Spatial(
                  first.table(),
                  first.operand(),
                  actual,
                  second.table(),
                  second.operand(),
                  distance));
    } else if (right instanceof Term.Constant constant
        && constant.value() instanceof Geometry window) {
      return new Condition.Local(first.table(), region(first.operand(), actual, window, distance));
    }
    return right instanceof Term.Parameter
        ? new Condition.Chance(PARAMETER_FILTER_SHARE, List.of(first, right))
        : null;
  }

  /** A shape of a row, unless the term is a column of another type that Calcite coerces. */
  private @Nullable Shape shape(Term term) {
    Shape shape = SpatialTerms.shape(term);
    if (shape == null) {
      return null;
    }
    boolean isPoint = shape.operand().place() instanceof Place.Coordinates;
    for (Term.Field field : Scope.fieldsOf(shape)) {
      ColumnType type = scope.column(field).column().type();
      if (isPoint ? !type.isNumeric() : type != ColumnType.GEOMETRY) {
        return null;
      }
    }
    return shape;
  }

  /** A geometry's centre is inside another about as often as the two intersect. */
  private static SpatialRelation ofCentres(
      SpatialRelation relation, Shape first, @Nullable Shape second) {
    boolean isInside =
        (relation == SpatialRelation.WITHIN && first.isCentre())
            || (relation == SpatialRelation.CONTAINS && second != null && second.isCentre());
    return isInside ? SpatialRelation.INTERSECTS : relation;
  }

  private static Region region(
      Operand operand, SpatialRelation relation, Geometry constant, double distance) {
    Geometry window = constant.getNumPoints() > MAX_VERTICES ? constant.getEnvelope() : constant;
    Place place = operand.place();
    boolean isBoxTest =
        relation == SpatialRelation.ENVELOPES_INTERSECT
            || (operand.envelope()
                && relation == SpatialRelation.INTERSECTS
                && distance == 0
                && (window.isRectangle() || window instanceof Point));
    if (isBoxTest) {
      Envelope box = new Envelope(window.getEnvelopeInternal());
      box.expandBy(operand.buffer());
      Geometry grown = window.getFactory().toGeometry(box);
      return new Region.Spatial(place, SpatialRelation.ENVELOPES_INTERSECT, grown, 0);
    } else if (operand.buffer() == 0) {
      return new Region.Spatial(place, relation, window, distance);
    }
    return relation == SpatialRelation.WITHIN
        ? new Region.Spatial(place, relation, window.buffer(-operand.buffer()), 0)
        : new Region.Spatial(
            place, SpatialRelation.INTERSECTS, window, distance + operand.buffer());
  }
}
