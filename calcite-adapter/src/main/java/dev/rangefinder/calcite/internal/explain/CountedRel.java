package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.internal.database.JdbcExtentFilter;
import dev.rangefinder.calcite.internal.exec.bridge.RowByRow;
import dev.rangefinder.calcite.internal.plan.Plans;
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
    return new CountedRel(Plans.withInputs(plan, inputs));
  }

  /** Whether all its rows were counted. Those that a join's extent left out never were. */
  boolean ranToEnd() {
    return completePasses > 0 && !JdbcExtentFilter.narrows(input);
  }

  /** The rows of one pass. The inner side of a nested loop has many, and is estimated for one. */
  long actualRows() {
    return ranToEnd() ? Math.round((double) rowsInCompletePasses / completePasses) : longestPass;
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
        return new CountingEnumerator(rows.enumerator());
      }
    };
  }

  /** One reading of the input. */
  private final class CountingEnumerator extends DelegatingEnumerator<Object> {
    private long rows;
    private boolean ended;

    CountingEnumerator(Enumerator<Object> input) {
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
