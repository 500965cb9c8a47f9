package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.predicate.Gap;
import dev.rangefinder.calcite.internal.predicate.Guess;
import dev.rangefinder.calcite.internal.predicate.Term;
import dev.rangefinder.calcite.internal.predicate.Terms;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Derives the lineage of a node from those of its inputs, with a method for each kind of node. */
record Derivation(Lineages lineages, Scans scans, Branches branches, RelMetadataQuery query) {
  /** Whether a node's row count comes from its lineage. Calcite's rules serve for the others. */
  static boolean counts(RelNode rel) {
    return rel instanceof TableScan
        || rel instanceof Filter
        || rel instanceof Calc
        || rel instanceof Union
        || (rel instanceof Join join && Plans.isOrdinary(join))
        || (rel instanceof Aggregate aggregate && isPlain(aggregate));
  }

  private static boolean isPlain(Aggregate aggregate) {
    return aggregate.getGroupType() == Aggregate.Group.SIMPLE && aggregate.getGroupCount() > 0;
  }

  Lineage of(RelNode rel) {
    if (rel instanceof TableScan scan) {
      return scan(scan);
    } else if (rel instanceof Filter filter) {
      return filter(input(filter), filter.getCondition(), filter.getRowType());
    } else if (rel instanceof Project project) {
      return input(project).project(project.getProjects());
    } else if (rel instanceof Calc calc) {
      return calc(calc);
    } else if (rel instanceof Join join && Plans.isOrdinary(join)) {
      return join(join);
    } else if (rel instanceof Aggregate aggregate && isPlain(aggregate)) {
      return aggregate(aggregate);
    } else if (rel instanceof Union union) {
      return union(union);
    } else if (rel instanceof Values values) {
      return opaque(rel, Terms.of(values));
    }
    return passesRowsOn(rel) ? passOn(rel) : opaque(rel);
  }

  /** A node of which nothing is known but Calcite's count of its rows. */
  Lineage opaque(RelNode rel) {
    return opaque(rel, Branch.unknownFields(rel.getRowType(), Gap.COMPUTED));
  }

  private Lineage opaque(RelNode rel, List<Term> fields) {
    double rows = query.getRowCount(rel);
    return new Lineage(List.of(Branch.opaque(rows, fields)), rows, Lineage.STOCK, List.of());
  }

  Lineage filter(Lineage input, RexNode condition, RelDataType rowType) {
    Set<Guess> guesses = new LinkedHashSet<>();
    List<Branch> kept = new ArrayList<>();
    for (Branch branch : input.branches()) {
      kept.add(branches.filter(branch, condition, rowType.getFieldNames(), guesses));
    }
    return branches.lineage(kept, guesses);
  }

  private Lineage input(RelNode rel) {
    return lineages.of(rel.getInput(0), query);
  }

  private Lineage scan(TableScan scan) {
    Lineage rows = branches.lineage(List.of(scans.whole(scan.getTable())), List.of());
    if (!Scans.filters(scan).isEmpty()) {
      RexNode condition =
          RexUtil.composeConjunction(scan.getCluster().getRexBuilder(), Scans.filters(scan));
      rows = filter(rows, condition, scan.getTable().getRowType());
    }
    return rows.mapFields(columns -> Scans.project(scan, columns)).withGuesses(rows.guesses());
  }

  private Lineage calc(Calc calc) {
    RexProgram program = calc.getProgram();
    List<RexNode> expressions = program.expandList(program.getProjectList());
    RexLocalRef condition = program.getCondition();
    if (condition == null) {
      return input(calc).project(expressions);
    }
    Lineage kept =
        filter(input(calc), program.expandLocalRef(condition), calc.getInput().getRowType());
    return kept.project(expressions).withGuesses(kept.guesses());
  }

  private Lineage join(Join join) {
    Lineage left = input(join);
    Lineage right = lineages.of(join.getRight(), query);
    Joins joins = new Joins(join, branches);
    Lineage joined = joins.derive(left.branches(), right.branches());
    if (joins.isAllGuessed() && !join.getJoinType().projectsRight()) {
      Double stock = RelMdUtil.getJoinRowCount(query, join, join.getCondition());
      if (stock != null) {
        return branches.resize(left, stock, Lineage.STOCK).withGuesses(joined.guesses());
      }
    }
    return joined;
  }

  private Lineage aggregate(Aggregate aggregate) {
    Lineage input = input(aggregate);
    List<Integer> keys = aggregate.getGroupSet().asList();
    List<Term> results =
        Util.skip(Branch.unknownFields(aggregate.getRowType(), Gap.COMPUTED), keys.size());
    Lineage rows = input.mapFields(fields -> Selection.concat(Util.select(fields, keys), results));
    Branch first = rows.branches().get(0);
    List<Term> keyTerms = first.fields().subList(0, keys.size());
    if (rows.branches().size() == 1 && keyTerms.stream().allMatch(DistinctCounts::canCount)) {
      Branch all = branches.ungroup(first);
      Branch groups = new Branch(all.selection(), all.copies(), all.fields(), keyTerms);
      return branches.lineage(List.of(groups), List.of());
    }
    Double groups = query.getDistinctRowCount(aggregate.getInput(), aggregate.getGroupSet(), null);
    // A tenth is what Calcite takes when it does not know.
    return branches.resize(
        rows, groups == null ? rows.rows() / 10 : groups, source(rows, keys.size()));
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
    // A half is what Calcite takes.
    double kept = branches.distinct(all, ImmutableBitSet.range(width)).orElse(rows.rows() / 2);
    return branches.resize(rows, kept, source(rows, width));
  }

  /** Whether a node returns its input's rows or some of them, perhaps with more fields. */
  private static boolean passesRowsOn(RelNode rel) {
    return rel.getInputs().size() == 1
        && (rel instanceof Sort
            || rel instanceof EnumerableLimit
            || rel instanceof Converter
            || rel instanceof Exchange
            || rel instanceof Sample
            || rel instanceof Window);
  }

  private Lineage passOn(RelNode rel) {
    List<Term> all = Branch.unknownFields(rel.getRowType(), Gap.COMPUTED);
    Lineage rows =
        input(rel).mapFields(fields -> Selection.concat(fields, Util.skip(all, fields.size())));
    double kept = query.getRowCount(rel);
    return kept < rows.rows() ? branches.resize(rows, kept, rows.source()) : rows;
  }
}
