package dev.rangefinder.files.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The columns that Hive, Spark and Arrow leave out of their parts, and write as {@code year=2024/}.
 */
final class FolderKeys {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern FOLDER = Pattern.compile("([^=/\\\\]+)=([^/\\\\]*)[/\\\\]");
  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

  private FolderKeys() {}

  /** Returns the keys in the folders between a table's own and one of its parts. NULL is empty. */
  static Map<String, String> of(String table, String part) {
    Map<String, String> keys = new LinkedHashMap<>();
    Matcher folder = FOLDER.matcher(part.startsWith(table) ? part.substring(table.length()) : "");
    while (folder.find()) {
      keys.put(
          unescaped(folder.group(1)),
          folder.group(2).equals(NULL) ? "" : unescaped(folder.group(2)));
    }
    return keys;
  }

  private static String unescaped(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), UTF_8)));
  }
}
