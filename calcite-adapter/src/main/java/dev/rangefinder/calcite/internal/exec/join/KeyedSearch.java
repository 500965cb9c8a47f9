package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.DeferredErrors;
import dev.rangefinder.calcite.internal.exec.index.OccupancyGrid;
import dev.rangefinder.calcite.internal.exec.index.PartnerIndex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Looks up partners in an index, and tests the rest of the condition on them. */
final class KeyedSearch implements PairSearch {
  private final JoinLayout layout;
  private final List<Object[]> held;
  private final PartnerIndex partners;
  private final Predicate<Object[]> leftover;
  private final PartnerIndex.Visitor pairing = this::pairWith;

  /** The held rows whose key threw. Any row may be their partner. */
  private final Map<Integer, RuntimeException> unkeyed = new LinkedHashMap<>();

  private Object[] streamed = {};
  private PairVisitor visitor = (position, pair, fault) -> false;

  KeyedSearch(
      JoinLayout layout, List<Object[]> held, PartnerIndex partners, Predicate<Object[]> leftover) {
    this.layout = layout;
    this.held = held;
    this.partners = partners;
    this.leftover = leftover;
    for (int row = 0; row < held.size(); row++) {
      try {
        partners.add(row, held.get(row));
      } catch (RuntimeException e) {
        unkeyed.put(row, e);
      }
    }
  }

  @Override
  public void visit(Object[] row, IntPredicate isWanted, PairVisitor newVisitor) {
    streamed = row;
    visitor = newVisitor;
    try {
      partners.visit(row, isWanted, pairing);
    } catch (RuntimeException e) {
      PartnerIndex.all(held.size()).visit(row, isWanted, (each, none) -> pairWith(each, e));
      return;
    }
    if (!unkeyed.isEmpty()) {
      unkeyed.forEach(this::pairWith);
    }
  }

  @Override
  public Optional<OccupancyGrid> coverage() {
    return unkeyed.isEmpty() ? partners.coverage() : Optional.empty();
  }

  private boolean pairWith(int position, @Nullable RuntimeException keyFault) {
    Object[] pair = layout.pair(held.get(position), streamed);
    RuntimeException fault = keyFault;
    try {
      if (!leftover.test(pair)) {
        return true;
      }
    } catch (RuntimeException e) {
      fault = DeferredErrors.either(fault, e);
    }
    return visitor.accept(position, pair, fault);
  }
}
