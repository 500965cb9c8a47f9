package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.ConditionTranslator;
import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.statistics.Estimate;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Estimates the rows of branches, and applies filters, groupings and limits to them. */
final class BranchCalculator {
  /**
   * Each outer join doubles the branches. Past this number the largest is scaled to stand for all.
   */
  private static final int MAX_BRANCHES = 16;

  /**
   * Each EXISTS is a join to estimate again at every node above. Past this number the branches are
   * likewise collapsed, and each EXISTS becomes a fixed share.
   */
  private static final int MAX_EXISTS_CONDITIONS = 12;

  private final RowCounts counts;
  private final DistinctCounts distinct;

  BranchCalculator(RowCounts counts) {
    this.counts = counts;
    this.distinct = new DistinctCounts(counts);
  }

  double rows(Branch branch) {
    return estimate(branch).rows();
  }

  private Estimate estimate(Branch branch) {
    Estimate all = counts.of(branch.selection());
    double rows =
        all.rows() == 0 ? 0 : Math.min(all.rows() * branch.multiplicity(), Double.MAX_VALUE);
    return new Estimate(
        branch.isGrouped() ? distinct.of(branch.selection(), branch.groupKeys(), rows) : rows,
        all.source());
  }

  /** Counts the branches of a node. */
  Lineage lineage(List<Branch> all, Collection<GuessedCondition> guesses) {
    List<Branch> possible = all.stream().filter(BranchCalculator::isPossible).toList();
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
    branches.stream().flatMap(BranchCalculator::guessSources).forEach(sources::add);
    List<Branch> kept = branches;
    if (branches.size() > MAX_BRANCHES || countExists(branches) > MAX_EXISTS_CONDITIONS) {
      Branch plain = ungroup(scale(largest, most > 0 ? rows / most : 1));
      kept =
          List.of(
              new Branch(withoutExists(plain.selection()), plain.multiplicity(), plain.fields()));
    }
    return new Lineage(kept, rows, String.join(" + ", sources), List.copyOf(guesses));
  }

  private static long countExists(List<Branch> branches) {
    return branches.stream()
        .flatMap(branch -> branch.selection().residual().stream())
        .flatMap(RowCondition::flatten)
        .filter(RowCondition.Exists.class::isInstance)
        .count();
  }

  private static boolean isPossible(Branch branch) {
    return !branch.selection().residual().contains(RowCondition.of(false));
  }

  /**
   * A guess that removes rows is Calcite's. One that keeps them all only warns of a weak estimate.
   */
  private static Stream<String> guessSources(Branch branch) {
    return branch.selection().residual().stream()
        .flatMap(RowCondition::flatten)
        .filter(part -> part instanceof RowCondition.FixedShare && !part.guesses().isEmpty())
        .map(part -> ((RowCondition.FixedShare) part).share() < 1 ? Lineage.STOCK : "guess");
  }

  /** Scales a lineage to a given number of rows, keeping how its values are spread. */
  Lineage resize(Lineage lineage, double rows, String source) {
    List<Branch> branches =
        lineage.rows() > 0
            ? lineage.branches().stream().map(b -> scale(b, rows / lineage.rows())).toList()
            : List.of(
                Branch.opaque(
                    rows,
                    Collections.nCopies(
                        lineage.branches().get(0).fields().size(), Term.Unknown.UNKNOWN)));
    return new Lineage(branches, rows, source, lineage.guesses());
  }

  private Branch scale(Branch branch, double factor) {
    if (factor == 1) {
      return branch;
    }
    Branch plain = ungroup(branch);
    return new Branch(plain.selection(), plain.multiplicity() * factor, plain.fields());
  }

  /**
   * Turns a grouped branch into a plain one with a row for each group, so that it can be joined or
   * scaled. Its values are taken to be spread as they were before the grouping.
   */
  Branch ungroup(Branch branch) {
    if (!branch.isGrouped()) {
      return branch;
    }
    double combinations = counts.of(branch.selection()).rows();
    return new Branch(
        branch.selection(), combinations > 0 ? rows(branch) / combinations : 1, branch.fields());
  }

  /** Keeps the rows that meet a condition, and notes what had to be guessed. */
  Branch filter(
      Branch branch, RexNode predicate, List<String> names, Collection<GuessedCondition> guesses) {
    RowCondition condition = read(branch, predicate, names);
    guesses.addAll(condition.guesses());
    if (!branch.isGrouped()) {
      return branch.and(condition);
    }
    // A condition on one table can go below the grouping. Any other is applied to the groups.
    Map<Boolean, List<RowCondition>> parts =
        condition.conjuncts().stream()
            .collect(
                Collectors.partitioningBy(
                    part ->
                        part instanceof RowCondition.InRegion
                            || part instanceof RowCondition.TransformInRegion
                            || (part instanceof RowCondition.Evaluated run
                                && run.tables().size() == 1)));
    Branch picked = branch.and(RowCondition.all(parts.getOrDefault(true, List.of())));
    List<RowCondition> others = parts.getOrDefault(false, List.of());
    return others.isEmpty() ? picked : ungroup(picked).and(RowCondition.all(others));
  }

  /** Reads a condition on a branch's fields, with a guess for each part that gets no answer. */
  RowCondition read(Branch branch, RexNode predicate, List<String> names) {
    ConditionTranslator conditions = branch.conditions(names);
    List<RexNode> conjuncts = RelOptUtil.conjunctions(predicate);
    List<RowCondition> parts = conditions.of(conjuncts);
    RowCondition whole = RowCondition.all(parts);
    Selection narrowed = branch.selection().and(whole);
    if (isAnswered(narrowed)) {
      RowCondition read =
          RowCondition.all(Lists.transform(whole.conjuncts(), narrowed::dropIfImplied));
      return CorrelatedComparisons.count(narrowed) > CorrelatedComparisons.count(branch.selection())
          ? read.and(conditions.uncertainty(predicate, GuessCause.TWO_COLUMNS))
          : read;
    }
    // Finds the conjuncts to blame by adding them one at a time.
    for (int i = 0; i < parts.size(); i++) {
      if (!isAnswered(branch.selection().and(RowCondition.all(parts.subList(0, i + 1))))) {
        parts.set(i, conditions.guess(conjuncts.get(i), GuessCause.UNANSWERED));
      }
    }
    return RowCondition.all(parts);
  }

  private boolean isAnswered(Selection selection) {
    try {
      counts.of(selection);
      return true;
    } catch (NoEstimateException e) {
      return false;
    }
  }

  /** The distinct combinations of some fields, or nothing if statistics do not describe them. */
  Optional<Double> distinct(List<Branch> branches, ImmutableBitSet fields) {
    double sum = 0;
    double domain = 0;
    for (Branch branch : branches) {
      List<Term> keys = Util.select(branch.fields(), fields.asList());
      if (!keys.stream().allMatch(DistinctCounts::canCount)) {
        return Optional.empty();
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
    return Optional.of(Math.min(sum, domain));
  }

  /** Replaces each EXISTS with the share of rows that it keeps, since they cannot be nested. */
  Selection withoutExists(Selection selection) {
    return selection.withResidual(
        selection.residual().stream()
            .map(
                part ->
                    part.flatten().anyMatch(RowCondition.Exists.class::isInstance)
                        ? new RowCondition.FixedShare(counts.share(selection, part), part)
                        : part)
            .toList());
  }
}
