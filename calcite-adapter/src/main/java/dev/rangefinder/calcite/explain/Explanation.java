package dev.rangefinder.calcite.explain;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A plan, with the estimates of its operators and, if it was run, their actual rows. */
public interface Explanation {
  /** The operator that gives the plan's rows. */
  PlanNode root();

  /** The filters on analysed tables, from the left of the plan to its right. */
  List<TableFilter> filters();

  /** How long planning and compiling took, if the plan was run. */
  Optional<Duration> planTime();

  /** How long running took, if the plan was run. */
  Optional<Duration> runTime();

  /** Says, for people, how far a node's estimate missed, if that is the plan's worst miss. */
  Optional<String> worstMissAt(PlanNode node);

  /** The plan as a tree, for people. Its lines are separated by {@code \n}. */
  String text();
}
