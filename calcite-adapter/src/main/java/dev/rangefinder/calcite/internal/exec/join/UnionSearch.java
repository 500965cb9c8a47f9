package dev.rangefinder.calcite.internal.exec.join;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Searches for each operand of an OR apart, and gives a pair once however many find it. */
final class UnionSearch implements PairSearch {
  private record DoubtedPair(Object[] pair, RuntimeException fault) {}

  private final List<PairSearch> searches;

  /** For each held row, the number of the last streamed row that it was paired with. */
  private final long[] pairedWith;

  /** A pair stays in doubt only if no other operand holds for it. */
  private final Map<Integer, DoubtedPair> doubted = new LinkedHashMap<>();

  private long streamedRows;
  private boolean needsMore;

  UnionSearch(List<PairSearch> searches, int heldRows) {
    this.searches = searches;
    this.pairedWith = new long[heldRows];
  }

  @Override
  public void visit(Object[] streamed, IntPredicate isWanted, PairVisitor visitor) {
    streamedRows++;
    needsMore = true;
    IntPredicate isNew = held -> pairedWith[held] != streamedRows && isWanted.test(held);
    PairVisitor once =
        (held, pair, fault) -> {
          if (fault != null) {
            doubted.putIfAbsent(held, new DoubtedPair(pair, fault));
          } else {
            pairedWith[held] = streamedRows;
            needsMore = visitor.accept(held, pair, null);
          }
          return needsMore;
        };
    for (int i = 0; i < searches.size() && needsMore; i++) {
      searches.get(i).visit(streamed, isNew, once);
    }
    if (!doubted.isEmpty()) {
      doubted.forEach(
          (held, doubt) -> {
            if (isNew.test(held)) {
              visitor.accept(held, doubt.pair, doubt.fault);
            }
          });
      doubted.clear();
    }
  }
}
