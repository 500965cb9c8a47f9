package dev.rangefinder.calcite.explain;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** One operator of a plan. */
public interface PlanNode {
  /** Calcite's name for it, such as {@code EnumerableHashJoin}. */
  String operator();

  /** For people: what it does, with columns by name. It may be empty. */
  String detail();

  /** On a scan, the table's qualified name, joined by dots. */
  Optional<String> table();

  /** The rows that the planner expects of it. */
  double estimatedRows();

  /** The rows that Calcite alone would expect. */
  double calciteRows();

  /** For people: the synopses behind the estimate, or {@code calcite}. */
  String source();

  /** Whether its source is worth showing, because it is not Calcite's or merely its input's. */
  boolean introducesSource();

  /** Its own conditions that statistics could not fully answer. Those of its inputs are theirs. */
  List<Guess> guesses();

  /**
   * The rows that one execution of it gave. There are none unless the plan was run, and none for an
   * operator that runs outside the Enumerable convention, as in a database.
   */
  OptionalLong actualRows();

  /** Whether {@link #actualRows} counts all its rows, which under a LIMIT it may not. */
  boolean ranToEnd();

  /** Its inputs, from left to right. */
  List<PlanNode> inputs();

  /** This node and all below it, parents first. */
  default Stream<PlanNode> nodes() {
    return Stream.concat(Stream.of(this), inputs().stream().flatMap(PlanNode::nodes));
  }
}
