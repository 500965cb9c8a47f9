package dev.rangefinder.catalog;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.List;

/**
 * Names a table's file, as in {@code geo_cities-5d41402abc4b2a76b971.stats}. The start is for
 * people. The hash tells apart names that differ in case, length or characters that no file name
 * may hold.
 */
final class FileNames {
  static final String SUFFIX = ".stats";

  private static final CharMatcher UNSAFE =
      CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('0', '9')).negate();
  private static final int READABLE_LENGTH = 60;
  private static final int HASH_DIGITS = 20;

  private FileNames() {}

  static String of(List<String> table) {
    Hasher hash = Hashing.sha256().newHasher();
    table.forEach(part -> hash.putInt(part.length()).putUnencodedChars(part));
    String readable = UNSAFE.trimAndCollapseFrom(Ascii.toLowerCase(String.join("_", table)), '_');
    return (readable.isEmpty() ? "table" : Ascii.truncate(readable, READABLE_LENGTH, ""))
        + "-"
        + hash.hash().toString().substring(0, HASH_DIGITS)
        + SUFFIX;
  }
}
