package dev.rangefinder.calcite.internal.rex;

import static dev.rangefinder.calcite.internal.rex.ExpressionText.shortened;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexUnknownAs;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.NlsString;
import org.apache.calcite.util.Sarg;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Writes constants, and Calcite's sets of them, briefly and as a user would have. */
final class ConstantText {
  /** These keep one constant or list from filling the line of its condition. */
  private static final int LONGEST = 48;

  private static final int MOST_LISTED = 8;

  private ConstantText() {}

  static String of(RexLiteral literal) {
    Object value = literal.getValue();
    if (value instanceof Geometry geometry) {
      return of(geometry);
    } else if (value instanceof Enum<?> flag) {
      return flag.name();
    } else if (value == null) {
      return "NULL";
    }
    return value instanceof NlsString || SqlTypeUtil.isNumeric(literal.getType())
        ? value(value)
        : shortened(literal.toString(), LONGEST);
  }

  private static String of(Geometry geometry) {
    Envelope box = geometry.getEnvelopeInternal();
    if (geometry.isRectangle()) {
      List<Double> sides = List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
      return "ST_MakeEnvelope(" + listed(sides, ConstantText::value, ", ") + ")";
    }
    return shortened(geometry.toText(), LONGEST);
  }

  /** Writes Calcite's SEARCH as the IN, BETWEEN or comparisons from which it was made. */
  static String search(String subject, Sarg<?> search) {
    List<String> parts = new ArrayList<>();
    if (search.isPoints()) {
      parts.add(subject + " IN " + points(search));
    } else if (search.isComplementedPoints()) {
      parts.add(subject + " NOT IN " + points(search.negate()));
    } else {
      parts.add(listed(search.rangeSet.asRanges(), range -> range(subject, range), " OR "));
    }
    if (search.nullAs == RexUnknownAs.TRUE) {
      parts.add(subject + " IS NULL");
    }
    boolean isOneTest =
        parts.size() == 1
            && (search.isPoints()
                || search.isComplementedPoints()
                || search.rangeSet.asRanges().size() == 1);
    return isOneTest ? parts.get(0) : "(" + String.join(" OR ", parts) + ")";
  }

  private static String points(Sarg<?> points) {
    return "(" + listed(points.rangeSet.asRanges(), one -> value(one.lowerEndpoint()), ", ") + ")";
  }

  private static String range(String subject, Range<?> range) {
    boolean fromClosed = range.hasLowerBound() && range.lowerBoundType() == BoundType.CLOSED;
    boolean toClosed = range.hasUpperBound() && range.upperBoundType() == BoundType.CLOSED;
    if (fromClosed && toClosed) {
      String low = value(range.lowerEndpoint());
      return range.lowerEndpoint().equals(range.upperEndpoint())
          ? subject + " = " + low
          : subject + " BETWEEN " + low + " AND " + value(range.upperEndpoint());
    }
    List<String> bounds = new ArrayList<>();
    if (range.hasLowerBound()) {
      bounds.add(subject + (fromClosed ? " >= " : " > ") + value(range.lowerEndpoint()));
    }
    if (range.hasUpperBound()) {
      bounds.add(subject + (toClosed ? " <= " : " < ") + value(range.upperEndpoint()));
    }
    return String.join(" AND ", bounds);
  }

  private static <T> String listed(Collection<T> items, Function<T, String> text, String between) {
    String first = items.stream().limit(MOST_LISTED).map(text).collect(joining(between));
    int more = items.size() - MOST_LISTED;
    return more > 0 ? first + between + "<" + more + " more>" : first;
  }

  private static String value(Object value) {
    if (value instanceof NlsString text) {
      return "'" + shortened(text.getValue(), LONGEST).replace("'", "''") + "'";
    }
    return value instanceof Double
        ? value.toString().replaceFirst("\\.0$", "")
        : shortened(value.toString(), LONGEST);
  }
}
