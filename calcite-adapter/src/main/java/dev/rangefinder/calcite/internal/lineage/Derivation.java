package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.host.ScanDescription;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.PrunedJoin;
import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Terms;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.Converter;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Exchange;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.metadata.RelMdUtil;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Derives the lineage of a node from those of its inputs, with a method for each kind of node. */
record Derivation(
    Lineages lineages, ScanStatistics scans, BranchCalculator branches, RelMetadataQuery query) {
  /** What Calcite takes for the size of a group, when it knows nothing of the keys. */
  private static final double DEFAULT_ROWS_PER_GROUP = 10;

  /** What Calcite takes for the rows of a UNION that are not duplicates. */
  private static final double DEFAULT_UNION_SHARE = 0.5;

  /**
   * How to derive one kind of node.
   *
   * @param counts whether the node's row count comes from its lineage. If not, Calcite computes it
   *     from the counts of its inputs.
   */
  record NodeRule<T extends RelNode>(
      Class<T> type,
      boolean counts,
      Predicate<T> applies,
      BiFunction<Derivation, T, Lineage> derive) {
    NodeRule(Class<T> type, boolean counts, BiFunction<Derivation, T, Lineage> derive) {
      this(type, counts, any -> true, derive);
    }

    private boolean matches(RelNode rel) {
      return type.isInstance(rel) && applies.test(type.cast(rel));
    }

    private Lineage apply(Derivation derivation, RelNode rel) {
      return derive.apply(derivation, type.cast(rel));
    }
  }

  /** The nodes that are seen through. The first rule that matches is used. */
  static final List<NodeRule<?>> RULES =
      List.of(
          new NodeRule<>(TableScan.class, true, Derivation::scan),
          new NodeRule<>(Filter.class, true, Derivation::filter),
          new NodeRule<>(Project.class, false, Derivation::project),
          new NodeRule<>(Calc.class, true, Derivation::calc),
          new NodeRule<>(Join.class, true, Plans::isOrdinary, Derivation::join),
          new NodeRule<>(Aggregate.class, true, Derivation::isPlain, Derivation::aggregate),
          new NodeRule<>(Aggregate.class, false, Derivation::isScalar, Derivation::scalar),
          new NodeRule<>(Union.class, true, Derivation::union),
          new NodeRule<>(Values.class, false, Derivation::values),
          passingRowsOn(Sort.class),
          passingRowsOn(EnumerableLimit.class),
          passingRowsOn(Converter.class),
          passingRowsOn(Exchange.class),
          passingRowsOn(Sample.class),
          new NodeRule<>(Window.class, false, Derivation::window));

  /** For a node that returns its input's rows or some of them, perhaps with more fields. */
  private static <T extends RelNode> NodeRule<T> passingRowsOn(Class<T> type) {
    return new NodeRule<>(type, false, rel -> rel.getInputs().size() == 1, Derivation::passOn);
  }

  private static Optional<NodeRule<?>> ruleFor(RelNode rel) {
    for (NodeRule<?> rule : RULES) {
      if (rule.matches(rel)) {
        return Optional.of(rule);
      }
    }
    return Optional.empty();
  }

  /** Whether a node's row count comes from its lineage. */
  static boolean counts(RelNode rel) {
    return ruleFor(rel).filter(NodeRule::counts).isPresent();
  }

  private static boolean isPlain(Aggregate aggregate) {
    return aggregate.getGroupType() == Aggregate.Group.SIMPLE && aggregate.getGroupCount() > 0;
  }

  /** Whether a node gives the one row of a scalar sub-query. */
  private static boolean isScalar(Aggregate aggregate) {
    return aggregate.getGroupCount() == 0
        && !aggregate.getAggCallList().isEmpty()
        && aggregate.getAggCallList().stream()
            .allMatch(call -> call.getAggregation().getKind() == SqlKind.SINGLE_VALUE);
  }

  Lineage of(RelNode rel) {
    RelNode plain = scans.host().equivalent(rel);
    return plain.equals(rel)
        ? ruleFor(rel).map(rule -> rule.apply(this, rel)).orElseGet(() -> opaque(rel))
        : lineages.of(plain, query);
  }

  /** A node of which nothing is known but Calcite's count of its rows. */
  Lineage opaque(RelNode rel) {
    return opaque(rel, Branch.unknownFields(rel.getRowType(), GuessCause.COMPUTED));
  }

  private Lineage opaque(RelNode rel, List<Term> fields) {
    double rows = query.getRowCount(rel);
    return new Lineage(List.of(Branch.opaque(rows, fields)), rows, Lineage.STOCK, List.of());
  }

  /** Applies a condition of a node, as its host wrote it, to rows of the given type. */
  Lineage filter(Lineage input, RelNode owner, RexNode hostCondition, RelDataType rowType) {
    RexNode rewritten = HostExpressions.rewrite(scans.host(), owner, hostCondition);
    RexNode condition =
        lineages.isUnderLookup()
            ? LookupJoins.withoutLookup(rewritten, owner.getCluster().getRexBuilder())
            : rewritten;
    Set<GuessedCondition> guesses = new LinkedHashSet<>();
    List<Branch> kept = new ArrayList<>();
    for (Branch branch : input.branches()) {
      kept.add(branches.filter(branch, condition, rowType.getFieldNames(), guesses));
    }
    return branches.lineage(kept, guesses);
  }

  private Lineage filter(Filter filter) {
    return filter(input(filter), filter, filter.getCondition(), filter.getRowType());
  }

  private Lineage project(Project project) {
    return project(input(project), project, project.getProjects());
  }

  private Lineage project(Lineage input, RelNode owner, List<RexNode> expressions) {
    List<RexNode> plain = HostExpressions.rewrite(scans.host(), owner, expressions);
    return new Rankings(branches).in(input.project(plain), input, plain);
  }

  private Lineage window(Window window) {
    return new Rankings(branches).in(passOn(window), input(window), window);
  }

  private Lineage values(Values values) {
    return opaque(values, Terms.of(values));
  }

  private Lineage input(RelNode rel) {
    return lineages.of(rel.getInput(0), query);
  }

  private Lineage scan(TableScan scan) {
    ScanDescription read = scans.describe(scan).orElse(null);
    if (read == null) {
      return opaque(scan);
    }
    Lineage whole = wholeTable(scan, read);
    Lineage kept =
        read.filter().map(test -> filter(whole, scan, test, read.columns())).orElse(whole);
    double limit = (double) read.limit();
    Lineage rows =
        read.limit() < Long.MAX_VALUE && limit < kept.rows()
            ? branches.resize(kept, limit, kept.source())
            : kept;
    return read.projection()
        .map(fields -> project(rows, scan, fields).withGuesses(kept.guesses()))
        .orElse(rows);
  }

  /** The share of a scan's whole table that meets a condition on the table's columns. */
  double shareOfTable(TableScan scan, RexNode condition) {
    ScanDescription read = scans.describe(scan).orElseThrow(NoEstimateException::new);
    Lineage whole = wholeTable(scan, read);
    return RowCounts.ratio(filter(whole, scan, condition, read.columns()).rows(), whole.rows());
  }

  private Lineage wholeTable(TableScan scan, ScanDescription read) {
    return branches.lineage(List.of(scans.whole(read, scan.getTable())), List.of());
  }

  private Lineage calc(Calc calc) {
    RexProgram program = calc.getProgram();
    List<RexNode> expressions = program.expandList(program.getProjectList());
    RexLocalRef condition = program.getCondition();
    if (condition == null) {
      return project(input(calc), calc, expressions);
    }
    Lineage kept =
        filter(input(calc), calc, program.expandLocalRef(condition), calc.getInput().getRowType());
    return project(kept, calc, expressions).withGuesses(kept.guesses());
  }

  private Lineage join(Join join) {
    Lineage left = input(join);
    Lineage right = rightInput(join);
    JoinDerivation joins = joinDerivation(join);
    Lineage joined = joins.derive(left.branches(), right.branches());
    // A semi- or anti-join that statistics say nothing about keeps Calcite's own estimate.
    if (joins.isAllGuessed() && !join.getJoinType().projectsRight()) {
      Double stock = RelMdUtil.getJoinRowCount(query, join, join.getCondition());
      if (stock != null) {
        return branches.resize(left, stock, Lineage.STOCK).withGuesses(joined.guesses());
      }
    }
    double most = join instanceof PrunedJoin pruned ? pruned.mostRows(query) : joined.rows();
    return most < joined.rows() ? branches.resize(joined, most, joined.source()) : joined;
  }

  Lineage rightInput(Join join) {
    return (LookupJoins.isOne(join) ? lineages.underLookup() : lineages).of(join.getRight(), query);
  }

  JoinDerivation joinDerivation(Join join) {
    return new JoinDerivation(
        join, HostExpressions.rewrite(scans.host(), join, join.getCondition()), branches);
  }

  private Lineage aggregate(Aggregate aggregate) {
    Lineage input = input(aggregate);
    List<Integer> keys = aggregate.getGroupSet().asList();
    List<Term> results =
        Util.skip(Branch.unknownFields(aggregate.getRowType(), GuessCause.COMPUTED), keys.size());
    Lineage rows = input.mapFields(fields -> Selection.concat(Util.select(fields, keys), results));
    Branch first = rows.branches().get(0);
    List<Term> keyTerms = first.fields().subList(0, keys.size());
    if (rows.branches().size() == 1 && keyTerms.stream().allMatch(DistinctCounts::canCount)) {
      Branch all = branches.ungroup(first);
      Branch groups = new Branch(all.selection(), all.multiplicity(), all.fields(), keyTerms);
      return branches.lineage(List.of(groups), List.of());
    }
    Double groups = query.getDistinctRowCount(aggregate.getInput(), aggregate.getGroupSet(), null);
    return branches.resize(
        rows,
        groups == null ? rows.rows() / DEFAULT_ROWS_PER_GROUP : groups,
        source(rows, keys.size()));
  }

  /** The row is one of its input's, so that a test against it is a join with that input. */
  private Lineage scalar(Aggregate aggregate) {
    List<Integer> values =
        aggregate.getAggCallList().stream().map(call -> call.getArgList().get(0)).toList();
    Lineage rows = input(aggregate).mapFields(fields -> Util.select(fields, values));
    return branches.resize(rows, 1, rows.source());
  }

  private String source(Lineage rows, int keyCount) {
    boolean isCounted =
        branches.distinct(rows.branches(), ImmutableBitSet.range(keyCount)).isPresent();
    return isCounted ? rows.source() : Lineage.STOCK;
  }

  private Lineage union(Union union) {
    List<Branch> all = new ArrayList<>();
    union.getInputs().forEach(input -> all.addAll(lineages.of(input, query).branches()));
    Lineage rows = branches.lineage(all, List.of());
    if (union.all) {
      return rows;
    }
    int width = union.getRowType().getFieldCount();
    double kept =
        branches
            .distinct(all, ImmutableBitSet.range(width))
            .orElse(rows.rows() * DEFAULT_UNION_SHARE);
    return branches.resize(rows, kept, source(rows, width));
  }

  private Lineage passOn(RelNode rel) {
    List<Term> all = Branch.unknownFields(rel.getRowType(), GuessCause.COMPUTED);
    Lineage rows =
        input(rel).mapFields(fields -> Selection.concat(fields, Util.skip(all, fields.size())));
    double kept = query.getRowCount(rel);
    if (lineages.isUnderLookup()) {
      // The host counts the rows of one lookup, so only its share of them holds.
      kept = rows.rows() * RowCounts.ratio(kept, query.getRowCount(rel.getInput(0)));
    }
    return kept < rows.rows() ? branches.resize(rows, kept, rows.source()) : rows;
  }
}
