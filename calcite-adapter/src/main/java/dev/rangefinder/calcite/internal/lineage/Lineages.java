package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.StandIn;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.Map;
import java.util.Optional;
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

  private final ScanStatistics scans;
  private final BranchCalculator branches;
  private final Supplier<Lineages> renewal;
  private final Map<RelNode, Boolean> hasStatisticsByNode = weakMap();
  private final Map<RelNode, Lineage> derived = weakMap();
  private final Set<RelNode> deriving = Sets.newIdentityHashSet();
  private @Nullable Lineages underLookup;
  private boolean hasWarned;

  /** Derives lineages from a catalog, which is asked once for each table. */
  public Lineages(StatisticsCatalog catalog, Host host, RowCounts counts) {
    this(
        new ScanStatistics(catalog, host),
        new BranchCalculator(counts),
        () -> new Lineages(catalog, host, counts));
  }

  private Lineages(ScanStatistics scans, BranchCalculator branches, Supplier<Lineages> renewal) {
    this.scans = scans;
    this.branches = branches;
    this.renewal = renewal;
  }

  /** Makes these lineages notice new statements, for a cluster that nobody renews. */
  public Lineages spanningStatements() {
    scans.spanStatements();
    return this;
  }

  /** The lineages of the right inputs of {@link LookupJoins}, which leave the lookup out. */
  Lineages underLookup() {
    if (underLookup == null) {
      underLookup = new Lineages(scans, branches, renewal);
      underLookup.underLookup = underLookup;
    }
    return underLookup;
  }

  boolean isUnderLookup() {
    return equals(underLookup);
  }

  /** Returns lineages that ask the same catalog again. */
  public Lineages renewed() {
    return renewal.get();
  }

  private static <V> Map<RelNode, V> weakMap() {
    return new MapMaker().weakKeys().concurrencyLevel(1).makeMap();
  }

  /** Lets a view's statistics stand for the table beneath it. */
  public synchronized void add(AnalyzedView view) {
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

  /** Returns a node's rows, or nothing to leave the question to Calcite. */
  public synchronized Optional<Double> rowCount(RelNode node, RelMetadataQuery query) {
    RelNode rel = resolve(node);
    if (!hasStatistics(rel)) {
      return Optional.empty();
    }
    return guarded(
        () ->
            node instanceof StandIn
                    || Derivation.counts(rel)
                    || !scans.host().equivalent(rel).equals(rel)
                ? Optional.of(of(rel, query).rows())
                : Optional.empty());
  }

  /** Returns the share of a node's rows that meet a condition, if statistics can tell. */
  public synchronized Optional<Double> selectivity(
      RelNode node, RelMetadataQuery query, RexNode condition) {
    RelNode rel = resolve(node);
    if (!hasStatistics(rel)) {
      return Optional.empty();
    }
    return guarded(
        () -> {
          if (rel instanceof Join join
              && join.getJoinType().projectsRight()
              && Plans.isOrdinary(join)
              && condition.equals(join.getCondition())) {
            return Optional.of(pairShare(join, query));
          }
          if (rel instanceof TableScan scan) {
            Optional<RexNode> onTable = scans.host().conditionOnTable(scan, condition);
            if (onTable.isPresent()) {
              return Optional.of(derivation(query).shareOfTable(scan, onTable.get()));
            }
          }
          double all = of(rel, query).rows();
          return all > 0
              ? Optional.of(RowCounts.ratio(filter(rel, query, condition).rows(), all))
              : Optional.empty();
        });
  }

  /** Returns the distinct values of some fields, if statistics can tell. */
  public synchronized Optional<Double> distinctCount(
      RelNode node, RelMetadataQuery query, ImmutableBitSet fields, @Nullable RexNode condition) {
    RelNode rel = resolve(node);
    if (!hasStatistics(rel)) {
      return Optional.empty();
    }
    return guarded(
        () -> {
          Lineage rows = condition == null ? of(rel, query) : filter(rel, query, condition);
          return branches.distinct(rows.branches(), fields);
        });
  }

  /** Calcite expects the selectivity of a join's own condition as a share of the cross product. */
  private double pairShare(Join join, RelMetadataQuery query) {
    Lineage left = of(join.getLeft(), query);
    Lineage right = derivation(query).rightInput(join);
    double matches =
        derivation(query).joinDerivation(join).matches(left.branches(), right.branches());
    return RowCounts.ratio(matches, left.rows() * right.rows());
  }

  private Lineage filter(RelNode rel, RelMetadataQuery query, RexNode condition) {
    return derivation(query).filter(of(rel, query), rel, condition, rel.getRowType());
  }

  private Lineage derive(RelNode rel, RelMetadataQuery query) {
    if (!deriving.add(rel)) {
      throw new CyclicMetadataException();
    }
    Optional<Lineage> lineage;
    try {
      lineage = guarded(() -> Optional.of(derivation(query).of(rel)));
    } finally {
      deriving.remove(rel);
    }
    if (lineage.isEmpty()) {
      hasStatisticsByNode.put(rel, false);
      return derivation(query).opaque(rel);
    }
    return hasStatistics(rel) || isUnderLookup()
        ? lineage.get()
        : branches.resize(lineage.get(), query.getRowCount(rel), Lineage.STOCK);
  }

  private Derivation derivation(RelMetadataQuery query) {
    return new Derivation(this, scans, branches, query);
  }

  /** A fault in statistics, or in their use, must not fail a query. */
  private <T> Optional<T> guarded(Supplier<Optional<T>> estimate) {
    try {
      return estimate.get();
    } catch (NoEstimateException | CyclicMetadataException e) {
      return Optional.empty();
    } catch (RuntimeException | LinkageError | AssertionError e) {
      if (!hasWarned) {
        hasWarned = true;
        LOG.warn("An estimate failed, so Calcite's own is used", e);
      }
      return Optional.empty();
    }
  }

  /** Whether there is an analysed table beneath a node. */
  public synchronized boolean hasStatistics(RelNode rel) {
    Boolean known = hasStatisticsByNode.get(rel);
    if (known != null) {
      return known;
    }
    hasStatisticsByNode.put(rel, false);
    boolean result = guarded(() -> Optional.of(readsAnalyzedTable(rel))).orElse(false);
    for (RelNode input : rel.getInputs()) {
      result |= hasStatistics(resolve(input));
    }
    hasStatisticsByNode.put(rel, result);
    return result;
  }

  private boolean readsAnalyzedTable(RelNode rel) {
    RelNode plain = scans.host().equivalent(rel);
    return plain.equals(rel)
        ? rel instanceof TableScan scan && scans.describe(scan).flatMap(scans::analyzed).isPresent()
        : hasStatistics(resolve(plain));
  }

  /**
   * Looks through the planners' placeholders. A Volcano subset is read by its original member,
   * since its best one changes as planning goes on.
   */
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
