package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.internal.lineage.Lineage;
import dev.rangefinder.calcite.internal.predicate.Guess;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One operator of a plan.
 *
 * @param op Calcite's name for it, such as {@code EnumerableHashJoin}
 * @param detail what it does, with columns by name; may be empty
 * @param table on a scan, the table's qualified name
 * @param rows the estimate
 * @param calciteRows what Calcite alone would guess
 * @param source what the estimate was computed from
 * @param guesses the conditions that were left to a guess
 * @param actualRows if the plan was run, the rows that one execution of the operator gave
 */
public record PlanNode(
    String op,
    String detail,
    @Nullable String table,
    double rows,
    double calciteRows,
    String source,
    List<Guess> guesses,
    @Nullable ActualRows actualRows,
    List<PlanNode> inputs) {

  /**
   * The rows that an operator gave.
   *
   * @param complete false if it was never read to its end, as under a LIMIT
   */
  public record ActualRows(long count, boolean complete) {}

  /** This node and all below it, parents first. */
  public Stream<PlanNode> nodes() {
    return Stream.concat(Stream.of(this), inputs.stream().flatMap(PlanNode::nodes));
  }

  /** A source is named once, at the lowest node that uses it. Calcite's own needs no name. */
  public boolean introducesSource() {
    return !source.equals(Lineage.STOCK)
        && !op.equals("EnumerableTableScan")
        && (inputs.size() != 1 || !source.equals(inputs.get(0).source));
  }

  /** The factor by which the estimate missed; 1 if it did not, or if the truth is not known. */
  public double error() {
    if (actualRows == null || !actualRows.complete()) {
      return 1;
    }
    double ratio = Math.max(rows, 1) / Math.max(actualRows.count(), 1);
    return Math.max(ratio, 1 / ratio);
  }
}
