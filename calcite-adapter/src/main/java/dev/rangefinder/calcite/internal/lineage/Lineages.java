package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.StandIn;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.plan.hep.HepRelVertex;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.CyclicMetadataException;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The lineages of one planner's nodes, each derived once. A planner replaces a node's inputs only
 * with equivalent ones, so a lineage stays true for as long as its node lives.
 */
public final class Lineages {
  private static final Logger LOG = LoggerFactory.getLogger(Lineages.class);

  private final Scans scans;
  private final Branches branches;
  private final Supplier<Lineages> renewal;
  private final Map<RelNode, Boolean> informed = weakMap();
  private final Map<RelNode, Lineage> derived = weakMap();
  private final Set<RelNode> deriving = Sets.newIdentityHashSet();
  private boolean hasWarned;

  /** Derives lineages from a catalog, which is asked once for each table. */
  public Lineages(StatisticsCatalog catalog, RowCounts counts) {
    this.scans = new Scans(catalog);
    this.branches = new Branches(counts);
    this.renewal = () -> new Lineages(catalog, counts);
  }

  /** Returns lineages that ask the same catalog again. */
  public Lineages renewed() {
    return renewal.get();
  }

  private static <V> Map<RelNode, V> weakMap() {
    return new MapMaker().weakKeys().concurrencyLevel(1).makeMap();
  }

  /** Lets a view's statistics stand for the table beneath it. */
  public synchronized void add(View view) {
    scans.views().add(view);
  }

  /** Takes over the views that were expanded under an earlier installation. */
  public synchronized void addViewsOf(Lineages earlier) {
    scans.views().addAll(earlier.scans.views());
  }

  /** Returns a node's lineage, which is an opaque one if nothing better can be had. */
  public synchronized Lineage of(RelNode node, RelMetadataQuery query) {
    RelNode rel = resolve(node);
    Lineage lineage = derived.get(rel);
    if (lineage == null) {
      lineage = derive(rel, query);
      derived.put(rel, lineage);
    }
    return lineage;
  }

  /** Returns a node's rows, or null to leave the question to Calcite. */
  public synchronized @Nullable Double rowCount(RelNode node, RelMetadataQuery query) {
    RelNode rel = resolve(node);
    return (node instanceof StandIn || Derivation.counts(rel)) && isInformed(rel)
        ? of(rel, query).rows()
        : null;
  }

  /** Returns the share of a node's rows that meet a condition, or null to leave it to Calcite. */
  public synchronized @Nullable Double selectivity(
      RelNode node, RelMetadataQuery query, RexNode condition) {
    RelNode rel = resolve(node);
    if (!isInformed(rel)) {
      return null;
    }
    return orNull(
        () -> {
          if (rel instanceof Join join
              && join.getJoinType().projectsRight()
              && Plans.isOrdinary(join)
              && condition.equals(join.getCondition())) {
            return pairShare(join, query);
          }
          Lineage all = of(rel, query);
          return all.rows() > 0
              ? RowCounts.ratio(filter(rel, query, condition).rows(), all.rows())
              : null;
        });
  }

  /** Returns the distinct values of some fields, or null to leave the question to Calcite. */
  public synchronized @Nullable Double distinctCount(
      RelNode node, RelMetadataQuery query, ImmutableBitSet fields, @Nullable RexNode condition) {
    RelNode rel = resolve(node);
    if (!isInformed(rel)) {
      return null;
    }
    return orNull(
        () -> {
          Lineage rows = condition == null ? of(rel, query) : filter(rel, query, condition);
          OptionalDouble count = branches.distinct(rows.branches(), fields);
          return count.isPresent() ? count.getAsDouble() : null;
        });
  }

  /** By Calcite's custom, a join's own condition is measured against the cross product. */
  private double pairShare(Join join, RelMetadataQuery query) {
    Lineage left = of(join.getLeft(), query);
    Lineage right = of(join.getRight(), query);
    double matches = new Joins(join, branches).matches(left.branches(), right.branches());
    return RowCounts.ratio(matches, left.rows() * right.rows());
  }

  private Lineage filter(RelNode rel, RelMetadataQuery query, RexNode condition) {
    return derivation(query).filter(of(rel, query), condition, rel.getRowType());
  }

  private Lineage derive(RelNode rel, RelMetadataQuery query) {
    if (!deriving.add(rel)) {
      throw new CyclicMetadataException();
    }
    Lineage lineage;
    try {
      lineage = orNull(() -> derivation(query).of(rel));
    } finally {
      deriving.remove(rel);
    }
    if (lineage == null) {
      informed.put(rel, false);
      return derivation(query).opaque(rel);
    }
    return isInformed(rel)
        ? lineage
        : branches.resize(lineage, query.getRowCount(rel), Lineage.STOCK);
  }

  private Derivation derivation(RelMetadataQuery query) {
    return new Derivation(this, scans, branches, query);
  }

  /** A fault in statistics, or in their use, must not fail a query. */
  private <T> @Nullable T orNull(Supplier<@Nullable T> estimate) {
    try {
      return estimate.get();
    } catch (Unanswered | CyclicMetadataException e) {
      return null;
    } catch (RuntimeException e) {
      if (!hasWarned) {
        hasWarned = true;
        LOG.warn("An estimate failed, so Calcite's own is used", e);
      }
      return null;
    }
  }

  /** Whether there is an analysed table beneath a node. */
  public synchronized boolean isInformed(RelNode rel) {
    Boolean known = informed.get(rel);
    if (known != null) {
      return known;
    }
    informed.put(rel, false);
    boolean result = rel instanceof TableScan scan && scans.analyzed(scan.getTable()).isPresent();
    for (RelNode input : rel.getInputs()) {
      result |= isInformed(resolve(input));
    }
    informed.put(rel, result);
    return result;
  }

  /** Looks through the planners' placeholders. A set is read by a member that does not change. */
  private static RelNode resolve(RelNode node) {
    if (node instanceof StandIn standIn) {
      return resolve(standIn.standsFor());
    } else if (node instanceof HepRelVertex vertex) {
      return resolve(vertex.getCurrentRel());
    } else if (node instanceof RelSubset subset) {
      RelNode original = subset.getOriginal();
      RelNode member =
          original != null && !isInputOf(original, original)
              ? original
              : subset.getBestOrOriginal();
      return member instanceof StandIn ? resolve(member) : member;
    }
    return node;
  }

  /** When sets merge, a trivial projection can become its own input. */
  private static boolean isInputOf(RelNode member, RelNode rel) {
    for (RelNode input : rel.getInputs()) {
      if (input instanceof RelSubset subset && member.equals(subset.getOriginal())) {
        return true;
      }
    }
    return false;
  }
}
