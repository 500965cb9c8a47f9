package dev.rangefinder.table;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Columns of two tables whose equal values join them, as a foreign key does. A table's name may
 * leave out its schemas.
 */
public record TableLink(
    List<String> table, List<String> columns, List<String> otherTable, List<String> otherColumns) {
  private static final String SIDE = "\\s*([^()=]+?)\\s*\\(([^()]+)\\)\\s*";
  private static final Pattern TEXT = Pattern.compile(SIDE + "=" + SIDE);

  /** Copies the lists. */
  public TableLink {
    table = List.copyOf(table);
    columns = List.copyOf(columns);
    otherTable = List.copyOf(otherTable);
    otherColumns = List.copyOf(otherColumns);
    checkArgument(
        !columns.isEmpty() && columns.size() == otherColumns.size(),
        "a link needs as many columns on one side as on the other, not %s and %s",
        columns,
        otherColumns);
  }

  /**
   * Reads a text such as {@code orders(customer_id) = customers(id)}.
   *
   * @throws IllegalArgumentException if it has another form
   */
  public static TableLink parse(String text) {
    Matcher sides = TEXT.matcher(text);
    checkArgument(
        sides.matches(),
        "'%s' is not a link; write it as in orders(customer_id) = customers(id)",
        text);
    Splitter parts = Splitter.on('.').trimResults();
    Splitter columns = Splitter.on(',').trimResults();
    return new TableLink(
        parts.splitToList(sides.group(1)),
        columns.splitToList(sides.group(2)),
        parts.splitToList(sides.group(3)),
        columns.splitToList(sides.group(4)));
  }

  @Override
  public String toString() {
    return "%s(%s) = %s(%s)"
        .formatted(
            String.join(".", table),
            String.join(", ", columns),
            String.join(".", otherTable),
            String.join(", ", otherColumns));
  }
}
