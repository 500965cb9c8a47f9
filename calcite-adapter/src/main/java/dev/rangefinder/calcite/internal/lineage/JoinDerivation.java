package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.internal.join.JoinGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/**
 * Derives the branches of one join. An inner join is a filtered cross product; a semi-join keeps
 * the rows for which a partner exists, an anti-join the others; an outer join is the inner join and
 * the anti-join together.
 */
final class JoinDerivation {
  private final Join join;
  private final RexNode joinCondition;
  private final BranchCalculator branches;
  private final List<String> names;
  private final Set<GuessedCondition> guesses = new LinkedHashSet<>();

  private boolean hasEdge;

  JoinDerivation(Join join, RexNode condition, BranchCalculator branches) {
    this.join = join;
    this.joinCondition = condition;
    this.branches = branches;
    this.names =
        Selection.concat(
            join.getLeft().getRowType().getFieldNames(),
            join.getRight().getRowType().getFieldNames());
  }

  Lineage derive(List<Branch> lefts, List<Branch> rights) {
    JoinRelType type = join.getJoinType();
    List<Branch> result = new ArrayList<>();
    for (Branch left : lefts) {
      if (type.projectsRight()) {
        rights.forEach(right -> result.add(inner(left, right)));
      } else {
        RowCondition matched = hasPartner(left, rights, true);
        result.add(
            branches.ungroup(left).and(type == JoinRelType.SEMI ? matched : matched.negate()));
      }
      if (type.generatesNullsOnRight()) {
        result.add(unmatched(left, rights, true));
      }
    }
    if (type.generatesNullsOnLeft()) {
      rights.forEach(right -> result.add(unmatched(right, lefts, false)));
    }
    return branches.lineage(result, guesses);
  }

  /** After {@link #derive}: whether every conjunct was guessed, and no edge was found. */
  boolean isAllGuessed() {
    return !hasEdge
        && !guesses.isEmpty()
        && guesses.size() >= RelOptUtil.conjunctions(joinCondition).size();
  }

  /** The number of pairs that match, whatever the join's type. */
  double matches(List<Branch> lefts, List<Branch> rights) {
    return lefts.stream()
        .flatMap(left -> rights.stream().map(right -> inner(left, right)))
        .mapToDouble(branches::rows)
        .sum();
  }

  private Branch inner(Branch left, Branch right) {
    Branch pairs =
        asSemiJoin(left, right, true)
            .or(() -> asSemiJoin(right, left, false))
            .orElseGet(() -> branches.ungroup(left).crossJoin(branches.ungroup(right)));
    return branches.filter(pairs, joinCondition, names, guesses);
  }

  /**
   * Reads a join on all the keys of a grouping as the semi-join that it is, which is how Calcite
   * writes IN and EXISTS. Any other join gives nothing.
   */
  private Optional<Branch> asSemiJoin(Branch kept, Branch groups, boolean isKeptLeft) {
    if (!groups.isGrouped() || groups.selection().tables().isEmpty()) {
      return Optional.empty();
    }
    List<Integer> leftKeys = new ArrayList<>();
    List<Integer> rightKeys = new ArrayList<>();
    RexNode others =
        RelOptUtil.splitJoinCondition(
            join.getLeft(), join.getRight(), joinCondition, leftKeys, rightKeys, new ArrayList<>());
    Map<Term, Term> equalTo = new HashMap<>();
    for (int i = 0; i < leftKeys.size(); i++) {
      equalTo.put(
          groups.fields().get((isKeptLeft ? rightKeys : leftKeys).get(i)),
          kept.fields().get((isKeptLeft ? leftKeys : rightKeys).get(i)));
    }
    if (!others.isAlwaysTrue()
        || !equalTo.keySet().containsAll(groups.groupKeys())
        || !equalTo.values().stream().allMatch(Term.ColumnRef.class::isInstance)) {
      return Optional.empty();
    }
    List<Term> found =
        groups.fields().stream().map(term -> equalTo.getOrDefault(term, detached(term))).toList();
    return Optional.of(
        branches
            .ungroup(kept)
            .and(hasPartner(kept, List.of(groups), isKeptLeft))
            .withFields(inOrder(kept.fields(), found, isKeptLeft)));
  }

  /** A semi-join drops the other side's tables, so terms that read them become unknown. */
  private static Term detached(Term term) {
    return term.columns().isEmpty()
            && !(term instanceof Term.Formula || term instanceof Term.Computed)
        ? term
        : Term.Unknown.UNKNOWN;
  }

  private Branch unmatched(Branch kept, List<Branch> others, boolean isKeptLeft) {
    List<Term> nulls = Collections.nCopies(others.get(0).fields().size(), Term.Constant.NULL);
    return branches
        .ungroup(kept)
        .and(hasPartner(kept, others, isKeptLeft).negate())
        .withFields(inOrder(kept.fields(), nulls, isKeptLeft));
  }

  /** The condition that a row of one side matches some row in the branches of the other. */
  private RowCondition hasPartner(Branch kept, List<Branch> others, boolean isKeptLeft) {
    Branch outer = branches.ungroup(kept);
    int size = outer.selection().tables().size();
    int width = outer.fields().size();
    List<RowCondition> alternatives = new ArrayList<>();
    for (Branch other : others) {
      // Duplicates among an analysed table's rows make no difference to whether one exists.
      boolean isAnalyzed = !other.selection().tables().isEmpty();
      Branch partner = isAnalyzed ? other : branches.ungroup(other);
      Branch pairs = outer.crossJoin(partner);
      List<Term> fields = pairs.fields();
      Branch inJoinOrder =
          pairs.withFields(
              inOrder(fields.subList(0, width), fields.subList(width, fields.size()), isKeptLeft));
      RowCondition on = branches.read(inJoinOrder, joinCondition, names);
      guesses.addAll(on.guesses());
      RowCondition own = branches.withoutExists(partner.selection()).condition();
      List<RowCondition> ways = new ArrayList<>();
      for (RowCondition way : splitByNulls(on)) {
        hasEdge |=
            way.flatten()
                .anyMatch(
                    part ->
                        part instanceof RowCondition.OnEdge
                            || part instanceof RowCondition.Evaluated);
        // Inside an EXISTS the partner's tables are numbered -1, -2 and so on.
        RowCondition both =
            own.renumber(t -> -1 - t).and(way.renumber(t -> t < size ? t : size - 1 - t));
        ways.add(
            DecorrelatedCopies.merge(
                outer.selection(),
                new RowCondition.Exists(
                    partner.selection().tables(), partner.multiplicity(), both)));
      }
      alternatives.add(ways.size() == 1 ? ways.get(0) : new RowCondition.OneOf(ways));
    }
    return RowCondition.any(alternatives);
  }

  /**
   * Splits a condition at its first IS NOT DISTINCT FROM. A row finds its partners either by its
   * value or by being NULL, and only the first way can be an edge.
   */
  private static List<RowCondition> splitByNulls(RowCondition condition) {
    List<RowCondition> parts = condition.conjuncts();
    for (RowCondition part : parts) {
      if (!byValue(part).equals(part)) {
        return part.parts().stream()
            .map(
                way ->
                    RowCondition.all(
                        Lists.transform(parts, p -> p.equals(part) ? way : byValue(p))))
            .toList();
      }
    }
    return List.of(condition);
  }

  /**
   * The equality within an IS NOT DISTINCT FROM of two tables, and any other condition as it is.
   */
  private static RowCondition byValue(RowCondition part) {
    return part instanceof RowCondition.OneOf either
            && either.parts().get(0) instanceof RowCondition.OnEdge onEdge
            && onEdge.edge() instanceof JoinGraph.Equality
        ? onEdge
        : part;
  }

  private static List<Term> inOrder(List<Term> kept, List<Term> other, boolean isKeptLeft) {
    return isKeptLeft ? Selection.concat(kept, other) : Selection.concat(other, kept);
  }
}
