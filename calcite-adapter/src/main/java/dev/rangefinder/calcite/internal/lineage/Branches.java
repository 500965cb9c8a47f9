package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.Condition;
import dev.rangefinder.calcite.internal.predicate.Conditions;
import dev.rangefinder.calcite.internal.predicate.Gap;
import dev.rangefinder.calcite.internal.predicate.Guess;
import dev.rangefinder.calcite.internal.predicate.Term;
import dev.rangefinder.statistics.Estimate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Counts branches, and does to them what filters, groupings and limits do to rows. */
final class Branches {
  /** Each outer join doubles the branches; past this number the largest stands for all. */
  private static final int MAX_BRANCHES = 16;

  /**
   * Each test for a partner is a join to estimate at every node above, so the same goes for them.
   */
  private static final int MAX_PARTNER_TESTS = 12;

  private final RowCounts counts;
  private final DistinctCounts distinct;

  Branches(RowCounts counts) {
    this.counts = counts;
    this.distinct = new DistinctCounts(counts);
  }

  double rows(Branch branch) {
    return estimate(branch).rows();
  }

  private Estimate estimate(Branch branch) {
    Estimate all = counts.of(branch.selection());
    double rows = all.rows() == 0 ? 0 : Math.min(all.rows() * branch.copies(), Double.MAX_VALUE);
    return new Estimate(
        branch.isGrouped() ? distinct.of(branch.selection(), branch.groupKeys(), rows) : rows,
        all.source());
  }

  /** Counts the branches of a node. */
  Lineage lineage(List<Branch> all, Collection<Guess> guesses) {
    List<Branch> possible = all.stream().filter(Branches::isPossible).toList();
    List<Branch> branches = possible.isEmpty() ? all.subList(0, 1) : possible;
    Set<String> sources = new LinkedHashSet<>();
    Branch largest = branches.get(0);
    double most = 0;
    double rows = 0;
    for (Branch branch : branches) {
      Estimate estimate = estimate(branch);
      rows = Math.min(rows + estimate.rows(), Double.MAX_VALUE);
      sources.add(estimate.source());
      if (estimate.rows() > most) {
        most = estimate.rows();
        largest = branch;
      }
    }
    branches.stream().flatMap(Branches::sourcesOfGuesses).forEach(sources::add);
    List<Branch> kept = branches;
    if (branches.size() > MAX_BRANCHES || partnerTests(branches) > MAX_PARTNER_TESTS) {
      Branch plain = ungroup(scale(largest, most > 0 ? rows / most : 1));
      kept = List.of(new Branch(withoutExists(plain.selection()), plain.copies(), plain.fields()));
    }
    return new Lineage(kept, rows, String.join(" + ", sources), List.copyOf(guesses));
  }

  private static long partnerTests(List<Branch> branches) {
    return branches.stream()
        .flatMap(branch -> branch.selection().rest().stream())
        .flatMap(Condition::flatten)
        .filter(Condition.Exists.class::isInstance)
        .count();
  }

  private static boolean isPossible(Branch branch) {
    return !branch.selection().rest().contains(Condition.of(false));
  }

  /** A guess that keeps every row only casts doubt on what the statistics gave. */
  private static Stream<String> sourcesOfGuesses(Branch branch) {
    return branch.selection().rest().stream()
        .flatMap(Condition::flatten)
        .filter(part -> part instanceof Condition.Chance && !part.guesses().isEmpty())
        .map(part -> ((Condition.Chance) part).share() < 1 ? Lineage.STOCK : "guess");
  }

  /** The same rows, as many times over as makes a given number. */
  Lineage resize(Lineage lineage, double rows, String source) {
    List<Branch> branches =
        lineage.rows() > 0
            ? lineage.branches().stream().map(b -> scale(b, rows / lineage.rows())).toList()
            : List.of(Branch.opaque(rows, computed(lineage.branches().get(0).fields().size())));
    return new Lineage(branches, rows, source, lineage.guesses());
  }

  private static List<Term> computed(int size) {
    return Collections.nCopies(size, new Term.Unknown(Gap.COMPUTED, true));
  }

  private Branch scale(Branch branch, double factor) {
    if (factor == 1) {
      return branch;
    }
    Branch plain = ungroup(branch);
    return new Branch(plain.selection(), plain.copies() * factor, plain.fields());
  }

  /** As many rows as a branch has groups, spread like the rows from which they were made. */
  Branch ungroup(Branch branch) {
    if (!branch.isGrouped()) {
      return branch;
    }
    double combinations = counts.of(branch.selection()).rows();
    return new Branch(
        branch.selection(), combinations > 0 ? rows(branch) / combinations : 1, branch.fields());
  }

  /** Keeps the rows that meet a condition, and notes what had to be guessed. */
  Branch filter(Branch branch, RexNode predicate, List<String> names, Collection<Guess> guesses) {
    Condition condition = read(branch, predicate, names);
    guesses.addAll(condition.guesses());
    if (!branch.isGrouped()) {
      return branch.and(condition);
    }
    // A condition on the keys picks values; any other picks among the groups.
    Map<Boolean, List<Condition>> parts =
        condition.conjuncts().stream()
            .collect(
                Collectors.partitioningBy(
                    part ->
                        part instanceof Condition.Local || part instanceof Condition.Transformed));
    Branch picked = branch.and(Condition.all(parts.getOrDefault(true, List.of())));
    List<Condition> others = parts.getOrDefault(false, List.of());
    return others.isEmpty() ? picked : ungroup(picked).and(Condition.all(others));
  }

  /** Reads a condition on a branch's fields, with a guess for each part that gets no answer. */
  Condition read(Branch branch, RexNode predicate, List<String> names) {
    Conditions conditions = branch.conditions(names);
    List<RexNode> conjuncts = RelOptUtil.conjunctions(predicate);
    List<Condition> parts = new ArrayList<>(Lists.transform(conjuncts, conditions::of));
    Condition whole = Condition.all(parts);
    Selection narrowed = branch.selection().and(whole);
    if (isAnswered(narrowed)) {
      Condition read = Condition.all(Lists.transform(whole.conjuncts(), narrowed::unlessImplied));
      return BlindSpots.count(narrowed) > BlindSpots.count(branch.selection())
          ? Condition.all(List.of(read, conditions.doubt(predicate, Gap.TWO_COLUMNS)))
          : read;
    }
    for (int i = 0; i < parts.size(); i++) {
      if (!isAnswered(branch.selection().and(Condition.all(parts.subList(0, i + 1))))) {
        parts.set(i, conditions.guess(conjuncts.get(i), Gap.UNANSWERED));
      }
    }
    return Condition.all(parts);
  }

  private boolean isAnswered(Selection selection) {
    try {
      counts.of(selection);
      return true;
    } catch (Unanswered e) {
      return false;
    }
  }

  /** The distinct combinations of some fields, or nothing if statistics do not describe them. */
  OptionalDouble distinct(List<Branch> branches, ImmutableBitSet fields) {
    double sum = 0;
    double domain = 0;
    for (Branch branch : branches) {
      List<Term> keys = Util.select(branch.fields(), fields.asList());
      if (!keys.stream().allMatch(DistinctCounts::canCount)) {
        return OptionalDouble.empty();
      }
      sum += distinct.of(branch.selection(), keys, rows(branch));
      // Branches are taken to draw their values from the largest one's domain.
      domain =
          Math.max(
              domain,
              branches.size() == 1
                  ? sum
                  : distinct.of(Selection.of(branch.selection().tables()), keys, Double.MAX_VALUE));
    }
    return OptionalDouble.of(Math.min(sum, domain));
  }

  /** Replaces each test for a partner with its share, since such tests cannot be nested. */
  Selection withoutExists(Selection selection) {
    return selection.withRest(
        selection.rest().stream()
            .map(
                part ->
                    part.flatten().anyMatch(Condition.Exists.class::isInstance)
                        ? new Condition.Chance(counts.share(selection, part), part)
                        : part)
            .toList());
  }
}
