package dev.rangefinder.calcite.internal.exec.index;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.apache.calcite.linq4j.tree.Visitor;

/** Finds partners through one tree over all the keys of a condition. */
public final class TreeIndex implements PartnerIndex {
  private final KeyCoder coder;
  private final BoundTree tree;
  private final double[] vector;

  /** Makes an index for so many held rows, which may remember so many bytes of its searches. */
  public TreeIndex(List<ReadKey> keys, int heldRows, long bytes) {
    this.coder = AllKeysCoder.of(keys, heldRows, bytes);
    this.tree = new BoundTree(coder.width());
    this.vector = new double[coder.width()];
  }

  @Override
  public void add(int position, Object[] held) {
    if (coder.writeHeld(position, held, vector, 0)) {
      tree.add(position, vector);
    }
  }

  @Override
  public void visit(Object[] streamed, IntPredicate isWanted, Visitor visitor) {
    if (coder.writeStreamed(streamed, vector, 0)) {
      tree.search(vector, position -> !isWanted.test(position) || offer(position, visitor));
    }
  }

  @Override
  public Optional<OccupancyGrid> coverage() {
    return coder.coverage();
  }

  private boolean offer(int position, Visitor visitor) {
    RuntimeException fault = null;
    try {
      if (!coder.accepts(position)) {
        return true;
      }
    } catch (RuntimeException e) {
      fault = e;
    }
    return visitor.accept(position, fault);
  }
}
