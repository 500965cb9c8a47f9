package dev.rangefinder.calcite.host;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * What a scan reads: a table, and the filter, limit and projection that were pushed into the scan,
 * which apply in that order. Expressions name the table's columns by {@link RexInputRef}. It is
 * immutable: each option returns a changed copy.
 */
public final class ScanDescription {
  private final List<String> table;
  private final RelDataType columns;
  private Set<String> virtualColumns = Set.of();
  private OptionalDouble tableRows = OptionalDouble.empty();
  private @Nullable RexNode filter;
  private long limit = Long.MAX_VALUE;
  private @Nullable List<RexNode> projection;

  private ScanDescription(List<String> table, RelDataType columns) {
    this.table = table;
    this.columns = columns;
  }

  /**
   * Describes a scan of a whole table, whose size is not known.
   *
   * @param table the name of its statistics in the catalog
   * @param columns all its columns, whichever of them the scan reads
   */
  public static ScanDescription of(List<String> table, RelDataType columns) {
    return new ScanDescription(List.copyOf(table), columns);
  }

  /** Names the columns that an analysis leaves out, such as a row's address. */
  public ScanDescription withVirtualColumns(Set<String> names) {
    return with(copy -> copy.virtualColumns = Set.copyOf(names));
  }

  /** Gives the table's present size, to which estimates are scaled. Never give a guess. */
  public ScanDescription withTableRows(double rows) {
    checkArgument(rows >= 0, "a table cannot have %s rows", rows);
    return with(copy -> copy.tableRows = OptionalDouble.of(rows));
  }

  /** Gives the condition that the scan applies. */
  public ScanDescription withFilter(RexNode condition) {
    return with(copy -> copy.filter = condition.isAlwaysTrue() ? null : condition);
  }

  /** Gives the most rows that the scan returns. */
  public ScanDescription withLimit(long rows) {
    checkArgument(rows >= 0, "a limit cannot be %s", rows);
    return with(copy -> copy.limit = rows);
  }

  /** Gives an expression for each field that the scan returns. */
  public ScanDescription withProjection(List<? extends RexNode> fields) {
    return with(copy -> copy.projection = List.copyOf(fields));
  }

  /** The name of the table's statistics. */
  public List<String> table() {
    return table;
  }

  /** All the table's columns. */
  public RelDataType columns() {
    return columns;
  }

  /** The columns that statistics leave out. */
  public Set<String> virtualColumns() {
    return virtualColumns;
  }

  /** The table's present size, if it is known. */
  public OptionalDouble tableRows() {
    return tableRows;
  }

  /** The condition that the scan applies, if any. */
  public Optional<RexNode> filter() {
    return Optional.ofNullable(filter);
  }

  /** The most rows that the scan returns, which is {@link Long#MAX_VALUE} without a limit. */
  public long limit() {
    return limit;
  }

  /** The fields that the scan returns, or nothing if they are the table's columns. */
  public Optional<List<RexNode>> projection() {
    return Optional.ofNullable(projection);
  }

  private ScanDescription with(Consumer<ScanDescription> change) {
    ScanDescription copy = new ScanDescription(table, columns);
    copy.virtualColumns = virtualColumns;
    copy.tableRows = tableRows;
    copy.filter = filter;
    copy.limit = limit;
    copy.projection = projection;
    change.accept(copy);
    return copy;
  }
}
