package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.internal.database.JdbcExtentFilter;
import dev.rangefinder.calcite.internal.exec.RowByRow;
import dev.rangefinder.calcite.internal.explain.PlanNode.ActualRows;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;

/** Passes on the rows of its input, and counts them. */
final class CountedRel extends SingleRel implements EnumerableRel, RowByRow {
  private long completePasses;
  private long rowsInCompletePasses;
  private long longestPass;

  private CountedRel(RelNode input) {
    super(input.getCluster(), input.getTraitSet(), input);
  }

  /** Counts the rows of every operator of a plan, down to those of another convention. */
  static CountedRel throughout(EnumerableRel plan) {
    List<RelNode> inputs =
        plan.getInputs().stream()
            .map(input -> input instanceof EnumerableRel rows ? throughout(rows) : input)
            .toList();
    return new CountedRel(
        inputs.equals(plan.getInputs()) ? plan : plan.copy(plan.getTraitSet(), inputs));
  }

  /** The inner side of a nested loop runs many times, but its estimate is for one of them. */
  ActualRows actualRows() {
    // Rows that a join's extent has left out were never counted.
    return completePasses == 0 || JdbcExtentFilter.narrows(input)
        ? new ActualRows(longestPass, false)
        : new ActualRows(Math.round((double) rowsInCompletePasses / completePasses), true);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    Result result = implementor.visitChild(this, 0, (EnumerableRel) getInput(), prefer);
    BlockBuilder code = new BlockBuilder();
    Expression rows = code.append("rows", result.block);
    // The generated code names Calcite's classes only, so it compiles under any class loader.
    Function1<Enumerable<Object>, Enumerable<Object>> count = this::count;
    Expression counter = implementor.stash(count, Function1.class);
    code.add(
        Expressions.convert_(
            Expressions.call(counter, "apply", Expressions.convert_(rows, Object.class)),
            Enumerable.class));
    return implementor.result(result.physType, code.toBlock());
  }

  private Enumerable<Object> count(Enumerable<Object> rows) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<Object> enumerator() {
        return new Pass(rows.enumerator());
      }
    };
  }

  /** One reading of the input. */
  private final class Pass extends DelegatingEnumerator<Object> {
    private long rows;
    private boolean ended;

    Pass(Enumerator<Object> input) {
      super(input);
    }

    @Override
    public boolean moveNext() {
      if (super.moveNext()) {
        longestPass = Math.max(longestPass, ++rows);
        return true;
      }
      if (!ended) {
        ended = true;
        completePasses++;
        rowsInCompletePasses += rows;
      }
      return false;
    }

    @Override
    public void reset() {
      super.reset();
      rows = 0;
      ended = false;
    }
  }
}
