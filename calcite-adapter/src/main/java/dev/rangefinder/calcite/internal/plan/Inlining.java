package dev.rangefinder.calcite.internal.plan;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;

/** Puts a projection's expressions in place of the fields that they give. */
public final class Inlining {
  /** Nested projections that each use a field twice would double an expression at every level. */
  private static final int MOST_ADDED_NODES = 1_000;

  private Inlining() {}

  /** Returns the expression over the projection's input. */
  public static RexNode of(RexNode expression, List<RexNode> fields) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef field) {
            return fields.get(field.getIndex());
          }
        });
  }

  /** Whether an inlined expression has stayed small enough to use. */
  public static boolean isModest(RexNode inlined, RexNode original) {
    return inlined.nodeCount() <= original.nodeCount() + MOST_ADDED_NODES;
  }

  /** Whether a projection stays small enough with all the projections beneath it inlined. */
  public static boolean isModest(Project project) {
    return Arrays.stream(sizes(project)).allMatch(size -> size <= MOST_ADDED_NODES);
  }

  /** The nodes that each field would have, as doubles since they may be past counting. */
  private static double[] sizes(RelNode node) {
    if (!(node instanceof Project || node instanceof Filter || node instanceof Join)) {
      double[] ones = new double[node.getRowType().getFieldCount()];
      Arrays.fill(ones, 1);
      return ones;
    }
    double[] below =
        node.getInputs().stream().map(Inlining::sizes).flatMapToDouble(Arrays::stream).toArray();
    return node instanceof Project project
        ? project.getProjects().stream().mapToDouble(field -> size(field, below)).toArray()
        : below;
  }

  private static double size(RexNode expression, double[] fields) {
    return expression.nodeCount()
        + Plans.parts(List.of(expression), RexInputRef.class).stream()
            .mapToDouble(field -> fields[field.getIndex()] - 1)
            .sum();
  }
}
