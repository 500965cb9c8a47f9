package dev.rangefinder.files.table;

import com.google.common.collect.ImmutableSortedSet;
import dev.rangefinder.table.ColumnType;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a file may leave open. Each is used only where the file does.
 *
 * @param encoding the encoding of files that are neither UTF-8 nor UTF-16
 * @param decimal how to read {@code 1,234}
 * @param dateOrder how to read {@code 01/02/2024}
 * @param nulls more texts that mean NULL in CSV and GeoJSON
 * @param types by column name, in any case, the types that replace those found in the file
 * @param skipsUnits whether a row of units below a header is left out
 */
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable Decimal decimal,
    @Nullable DateOrder dateOrder,
    Set<String> nulls,
    Map<String, ColumnType> types,
    boolean skipsUnits) {
  /** No answers: a file that leaves a question open is refused. */
  public static final ReadOptions NONE = new ReadOptions(null, null, null);

  /** Copies the collections. */
  public ReadOptions {
    nulls = ImmutableSortedSet.copyOf(nulls);
    Map<String, ColumnType> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.putAll(types);
    types = Collections.unmodifiableMap(anyCase);
  }

  /** Answers only the questions of notation. */
  public ReadOptions(
      @Nullable Charset encoding, @Nullable Decimal decimal, @Nullable DateOrder dateOrder) {
    this(encoding, decimal, dateOrder, Set.of(), Map.of(), false);
  }

  /**
   * Returns the options of one of several tables. A type that is declared for {@code table.column}
   * holds for that table alone.
   */
  public ReadOptions forTable(String table, Set<String> tables) {
    Map<String, ColumnType> own = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    types.forEach(
        (column, type) -> {
          if (isOf(column, table)) {
            own.put(column.substring(table.length() + 1), type);
          } else if (tables.stream().noneMatch(other -> isOf(column, other))) {
            own.putIfAbsent(column, type);
          }
        });
    return new ReadOptions(encoding, decimal, dateOrder, nulls, own, skipsUnits);
  }

  private static boolean isOf(String column, String table) {
    return column.regionMatches(true, 0, table + ".", 0, table.length() + 1);
  }

  /** The mark before the fraction of a number. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** Whether the day, the month or a year of two digits comes first. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }
}
