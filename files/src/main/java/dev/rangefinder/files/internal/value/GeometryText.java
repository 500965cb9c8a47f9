package dev.rangefinder.files.internal.value;

import com.google.common.base.CharMatcher;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Geometries as WKT, EWKT, GeoJSON or hexadecimal (E)WKB. */
final class GeometryText {
  static final GeometryFactory FACTORY = new GeometryFactory();

  private static final int SHORTEST = "POINT(0 0)".length();
  private static final Pattern SRID = Pattern.compile("(?i)SRID=(-?\\d{1,9});\\s*");
  private static final Pattern WKT =
      Pattern.compile(
          "(?i)(?:SRID=-?\\d{1,9};\\s*)?"
              + "(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)"
              + "\\s*Z?M?\\s*(?:EMPTY$|\\(\\s*(?:[-+.(\\d]|EMPTY|POINT|LINE|POLY|MULTI|GEOM|NaN))");

  /** A byte order, then one of the seven types with the flags of EWKB or the thousands of ISO. */
  private static final Pattern WKB =
      Pattern.compile(
          "(?i)(?:\\\\x|0x)?(?:01(?:0[1-7]00|[EDB]\\p{XDigit}0[37B])00[02468ACE]0"
              + "|00[02468ACE]000(?:000[1-7]|0[37B][EDB]\\p{XDigit}))\\p{XDigit}{8}");

  private static final Pattern AFTER_EMPTY = Pattern.compile("(?i)[a-z ]{1,24}EMPTY\\s*\\S");
  private static final CharMatcher FIRST_LETTER = CharMatcher.anyOf("GLMPSglmps");

  private GeometryText() {}

  /** Whether a text starts as a geometry does. The rest is checked when it is read. */
  static boolean resembles(String text) {
    if (text.length() < SHORTEST) {
      return false;
    }
    if (text.startsWith("POINT (") && !Character.isLetter(text.charAt("POINT (".length()))) {
      return true;
    }
    if (text.charAt(0) == '{') {
      return GeoJsonGeometry.resembles(text);
    }
    return isBinary(text)
        ? WKB.matcher(text).lookingAt()
        : FIRST_LETTER.matches(text.charAt(0)) && WKT.matcher(text).lookingAt();
  }

  static Geometry read(String text) {
    if (text.startsWith("{")) {
      return GeoJsonGeometry.read(text);
    }
    Geometry plain = PlainWkt.read(text);
    try {
      return plain != null ? plain : isBinary(text) ? readBinary(text) : readText(text);
    } catch (ParseException e) {
      throw new IllegalArgumentException(
          String.valueOf(e.getMessage()).replace(" (line 1)", ""), e);
    }
  }

  private static boolean isBinary(String text) {
    return text.startsWith("0") || text.startsWith("\\");
  }

  private static Geometry readBinary(String text) {
    int start = text.regionMatches(true, 1, "x", 0, 1) ? 2 : 0;
    return Wkb.read(HexFormat.of().parseHex(text, start, text.length()));
  }

  private static Geometry readText(String text) throws ParseException {
    Matcher srid = SRID.matcher(text);
    if (!srid.lookingAt()) {
      checkBrackets(text);
      return new WKTReader(FACTORY).read(text);
    }
    String rest = text.substring(srid.end());
    if (SRID.matcher(rest).lookingAt()) {
      throw new ParseException("it has two SRIDs");
    }
    Geometry geometry = read(rest);
    geometry.setSRID(Integer.parseInt(srid.group(1)));
    return geometry;
  }

  /** JTS ignores whatever follows a geometry, and recurses without limit. */
  private static void checkBrackets(String text) throws ParseException {
    if (AFTER_EMPTY.matcher(text).lookingAt()) {
      throw new ParseException("more text follows the geometry");
    }
    int depth = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '(' && ++depth > Wkb.DEEPEST_NESTING) {
        throw new ParseException(Wkb.TOO_DEEP);
      }
      if (text.charAt(i) == ')' && --depth == 0 && i + 1 < text.length()) {
        throw new ParseException("more text follows the geometry");
      }
    }
  }
}
