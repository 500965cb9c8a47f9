package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.Condition;
import dev.rangefinder.calcite.internal.predicate.Gap;
import dev.rangefinder.calcite.internal.predicate.Guess;
import dev.rangefinder.calcite.internal.predicate.Scope;
import dev.rangefinder.calcite.internal.predicate.Term;
import dev.rangefinder.internal.join.JoinGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Derives the branches of one join. An inner join is a filtered cross product; a semi-join keeps
 * the rows for which a partner exists, an anti-join the others; an outer join is the inner join and
 * the anti-join together.
 */
final class Joins {
  private final Join join;
  private final Branches branches;
  private final List<String> names;
  private final Set<Guess> guesses = new LinkedHashSet<>();

  private boolean isLinked;

  Joins(Join join, Branches branches) {
    this.join = join;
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
        Condition matched = hasPartner(left, rights, true);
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

  /** Whether the tests for a partner that were derived so far rest on guesses alone. */
  boolean isAllGuessed() {
    return !isLinked
        && !guesses.isEmpty()
        && guesses.size() >= RelOptUtil.conjunctions(join.getCondition()).size();
  }

  /** The number of pairs that match, whatever the join's type. */
  double matches(List<Branch> lefts, List<Branch> rights) {
    return lefts.stream()
        .flatMap(left -> rights.stream().map(right -> inner(left, right)))
        .mapToDouble(branches::rows)
        .sum();
  }

  private Branch inner(Branch left, Branch right) {
    Branch pairs = lookUp(left, right, true);
    if (pairs == null) {
      pairs = lookUp(right, left, false);
    }
    if (pairs == null) {
      pairs = branches.ungroup(left).times(branches.ungroup(right));
    }
    return branches.filter(pairs, join.getCondition(), names, guesses);
  }

  /**
   * Reads a join on all the keys of a grouping as the semi-join that it is, which is how Calcite
   * writes IN and EXISTS. Returns null for any other join.
   */
  private @Nullable Branch lookUp(Branch kept, Branch groups, boolean isKeptLeft) {
    if (!groups.isGrouped() || groups.selection().tables().isEmpty()) {
      return null;
    }
    List<Integer> leftKeys = new ArrayList<>();
    List<Integer> rightKeys = new ArrayList<>();
    RexNode others =
        RelOptUtil.splitJoinCondition(
            join.getLeft(),
            join.getRight(),
            join.getCondition(),
            leftKeys,
            rightKeys,
            new ArrayList<>());
    Map<Term, Term> equalTo = new HashMap<>();
    for (int i = 0; i < leftKeys.size(); i++) {
      equalTo.put(
          groups.fields().get((isKeptLeft ? rightKeys : leftKeys).get(i)),
          kept.fields().get((isKeptLeft ? leftKeys : rightKeys).get(i)));
    }
    if (!others.isAlwaysTrue()
        || !equalTo.keySet().containsAll(groups.groupKeys())
        || !equalTo.values().stream().allMatch(Term.Field.class::isInstance)) {
      return null;
    }
    List<Term> found =
        groups.fields().stream().map(term -> equalTo.getOrDefault(term, detached(term))).toList();
    return branches
        .ungroup(kept)
        .and(hasPartner(kept, List.of(groups), isKeptLeft))
        .withFields(inOrder(kept.fields(), found, isKeptLeft));
  }

  /** What is left of a term once its tables are out of sight. */
  private static Term detached(Term term) {
    return Scope.fieldsOf(term).isEmpty() && !(term instanceof Term.Formula)
        ? term
        : new Term.Unknown(Gap.COMPUTED, true);
  }

  private Branch unmatched(Branch kept, List<Branch> others, boolean isKeptLeft) {
    List<Term> nulls = Collections.nCopies(others.get(0).fields().size(), Term.Constant.NULL);
    return branches
        .ungroup(kept)
        .and(hasPartner(kept, others, isKeptLeft).negate())
        .withFields(inOrder(kept.fields(), nulls, isKeptLeft));
  }

  private Condition hasPartner(Branch kept, List<Branch> others, boolean isKeptLeft) {
    Branch outer = branches.ungroup(kept);
    int size = outer.selection().tables().size();
    int width = outer.fields().size();
    List<Condition> alternatives = new ArrayList<>();
    for (Branch other : others) {
      // Duplicates among an analysed table's rows make no difference to whether one exists.
      boolean isAnalyzed = !other.selection().tables().isEmpty();
      Branch partner = isAnalyzed ? other : branches.ungroup(other);
      Branch pairs = outer.times(partner);
      List<Term> fields = pairs.fields();
      Branch inJoinOrder =
          pairs.withFields(
              inOrder(fields.subList(0, width), fields.subList(width, fields.size()), isKeptLeft));
      Condition on = branches.read(inJoinOrder, join.getCondition(), names);
      guesses.addAll(on.guesses());
      Condition own = branches.withoutExists(partner.selection()).condition();
      List<Condition> ways = new ArrayList<>();
      for (Condition way : splitByNulls(on)) {
        isLinked |= way.flatten().anyMatch(Condition.Link.class::isInstance);
        Condition both =
            Condition.all(
                List.of(own.renumber(t -> -1 - t), way.renumber(t -> t < size ? t : size - 1 - t)));
        ways.add(
            Twins.merge(
                outer.selection(),
                new Condition.Exists(partner.selection().tables(), partner.copies(), both)));
      }
      alternatives.add(ways.size() == 1 ? ways.get(0) : new Condition.Either(ways));
    }
    return Condition.any(alternatives);
  }

  /**
   * Splits a condition at its first IS NOT DISTINCT FROM. A row finds its partners either by its
   * value or by being NULL, and only the first way can be an edge.
   */
  private static List<Condition> splitByNulls(Condition condition) {
    List<Condition> parts = condition.conjuncts();
    for (Condition part : parts) {
      if (!byValue(part).equals(part)) {
        return part.parts().stream()
            .map(
                way ->
                    Condition.all(Lists.transform(parts, p -> p.equals(part) ? way : byValue(p))))
            .toList();
      }
    }
    return List.of(condition);
  }

  /**
   * The equality within an IS NOT DISTINCT FROM of two tables, and any other condition as it is.
   */
  private static Condition byValue(Condition part) {
    return part instanceof Condition.Either either
            && either.parts().get(0) instanceof Condition.Link link
            && link.edge() instanceof JoinGraph.Equality
        ? link
        : part;
  }

  private static List<Term> inOrder(List<Term> kept, List<Term> other, boolean isKeptLeft) {
    return isKeptLeft ? Selection.concat(kept, other) : Selection.concat(other, kept);
  }
}
