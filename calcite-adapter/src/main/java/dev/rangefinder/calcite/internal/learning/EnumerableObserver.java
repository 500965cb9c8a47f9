package dev.rangefinder.calcite.internal.learning;

import dev.rangefinder.calcite.internal.exec.bridge.RowByRow;
import dev.rangefinder.calcite.internal.table.Records;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function2;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.jspecify.annotations.Nullable;

/** Passes on the rows of its input, and reports them if they are read to their true end. */
final class EnumerableObserver extends SingleRel implements EnumerableRel, RowByRow {
  private final ObservedNode observed;
  private final Learner learner;

  /** A prepared statement, or the inner side of a loop, runs often. It reports only a new count. */
  private final AtomicLong lastReported = new AtomicLong(-1);

  EnumerableObserver(RelNode input, ObservedNode observed, Learner learner) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.observed = observed;
    this.learner = learner;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableObserver(sole(inputs), observed, learner);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    Result result = implementor.visitChild(this, 0, (EnumerableRel) getInput(), prefer);
    BlockBuilder code = new BlockBuilder();
    Expression rows = code.append("rows", result.block);

    // The generated code names Calcite's classes only, so it compiles under any class loader.
    Function2<Enumerable<Object>, DataContext, Enumerable<Object>> observe =
        (input, context) ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<Object> enumerator() {
                return new ObservingEnumerator(input.enumerator(), context);
              }
            };
    code.add(
        Expressions.convert_(
            Expressions.call(
                implementor.stash(observe, Function2.class),
                "apply",
                Expressions.convert_(rows, Object.class),
                Expressions.convert_(DataContext.ROOT, Object.class)),
            Enumerable.class));
    return implementor.result(result.physType, code.toBlock());
  }

  /** One reading of the input. */
  private final class ObservingEnumerator extends DelegatingEnumerator<Object> {

    private final @Nullable AtomicBoolean isCancelled;
    private final Reservoir sample = new Reservoir(observed.isFilter() ? Learner.SAMPLE_ROWS : 0);
    private long rows;

    /** Cleared by a fault, a reset or the end, after any of which the count is not the size. */
    private boolean isWhole = true;

    ObservingEnumerator(Enumerator<Object> input, DataContext context) {
      super(input);

      this.isCancelled = DataContext.Variable.CANCEL_FLAG.get(context);
    }

    @Override
    public boolean moveNext() {
      boolean wasWhole = isWhole;
      isWhole = false;
      if (delegate.moveNext()) {
        if (rows++ == sample.nextWanted()) {
          Object record = delegate.current();
          sample.add(record instanceof Object[] row ? row.clone() : record);
        }
        isWhole = wasWhole;
        return true;
      }
      // Some tables answer a cancellation by pretending to end.
      boolean isCutShort =
          (isCancelled != null && isCancelled.get()) || Thread.currentThread().isInterrupted();
      if (wasWhole && !isCutShort && lastReported.getAndSet(rows) != rows) {
        learner.report(observed, rows, sampledRows());
      }
      return false;
    }

    /** None if Calcite keeps them in a form that cannot be read, which leaves only the count. */
    private List<@Nullable Object[]> sampledRows() {
      List<String> names = getRowType().getFieldNames();
      try {
        return sample.items().stream()
            .<@Nullable Object[]>map(record -> Records.fields(record, names))
            .filter(row -> row.length == names.size())
            .toList();
      } catch (IllegalArgumentException e) {
        return List.of();
      }
    }

    @Override
    public void reset() {
      super.reset();
      isWhole = false;
    }
  }
}
