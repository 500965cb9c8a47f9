package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.exec.index.NearestIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Pairs a streamed row with its nearest partners. It may give more, so a row whose key throws is
 * simply tested against all, and the error is left to whatever computes that key above.
 */
final class NearestPairs implements PairSearch {
  private final JoinLayout layout;
  private final List<Object[]> held;
  private final NearestIndex index;
  private final Predicate<Object[]> condition;
  private final List<Integer> unkeyed = new ArrayList<>();

  NearestPairs(
      JoinLayout layout,
      List<Object[]> held,
      NearestIndex index,
      List<RowFunction> groupKey,
      Predicate<Object[]> condition) {
    this.layout = layout;
    this.held = held;
    this.index = index;
    this.condition = condition;
    for (int position = 0; position < held.size(); position++) {
      Object[] row = held.get(position);
      try {
        index.add(position, row, groupKey.stream().map(part -> part.apply(row)).toList());
      } catch (RuntimeException e) {
        unkeyed.add(position);
      }
    }
  }

  @Override
  public void visit(Object[] streamed, IntPredicate isWanted, PairVisitor visitor) {
    List<Integer> nearest;
    try {
      nearest =
          index.nearest(streamed, each -> condition.test(layout.pair(held.get(each), streamed)));
    } catch (RuntimeException e) {
      IntStream.range(0, held.size()).forEach(each -> test(each, streamed, visitor));
      return;
    }
    nearest.forEach(each -> visitor.accept(each, layout.pair(held.get(each), streamed), null));
    unkeyed.forEach(each -> test(each, streamed, visitor));
  }

  private void test(int position, Object[] streamed, PairVisitor visitor) {
    Object[] pair = layout.pair(held.get(position), streamed);
    RuntimeException fault = null;
    try {
      if (!condition.test(pair)) {
        return;
      }
    } catch (RuntimeException e) {
      fault = e;
    }
    visitor.accept(position, pair, fault);
  }
}
