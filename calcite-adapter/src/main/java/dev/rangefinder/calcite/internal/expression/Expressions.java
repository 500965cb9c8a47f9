package dev.rangefinder.calcite.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.filter.TimeLimit;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.Sarg;
import org.jspecify.annotations.Nullable;

/** Turns Calcite's expressions into ones that run on the row samples of analysed tables. */
public final class Expressions {
  /** The identity of a negation. */
  static final String NOT = "NOT";

  /** A larger expression would take too long on each row. */
  private static final int MAX_SIZE = 2000;

  /** An expression that throws on this many rows is taken to be one that we cannot run. */
  private static final int TRIAL_ROWS = 32;

  private final List<Term> fields;
  private final List<AnalyzedTable> tables;

  /** Reads expressions over some fields. */
  public Expressions(List<Term> fields, List<AnalyzedTable> tables) {
    this.fields = fields;
    this.tables = tables;
  }

  /**
   * Returns an expression that reads some column, if it is safe and the samples hold all that it
   * reads.
   */
  public Optional<RowExpression> of(RexNode node) {
    return tables.stream().allMatch(table -> table.statistics().sampledRows() == 0)
        ? Optional.empty()
        : read(node, 0).filter(expression -> !expression.columns().isEmpty());
  }

  /**
   * Likewise for where a condition has a truth value, unless it fails on every row that is tried.
   */
  public Optional<RowExpression> where(RexNode condition, boolean truth) {
    return of(condition).filter(this::runs).map(test -> truth ? test : not(test));
  }

  private static RowExpression not(RowExpression test) {
    return new Call(NOT, operands -> !(Boolean) operands.get(0), List.of(test));
  }

  private boolean runs(RowExpression expression) {
    @Nullable Object[][] rows = new Object[tables.size()][];
    TimeLimit time = new TimeLimit();
    for (int row = 0; row < TRIAL_ROWS && !time.isOver(); row++) {
      for (int table : expression.tables()) {
        RowSample sample = sample(table);
        int index = row % sample.size();
        rows[table] =
            summary(table)
                .guarded(() -> Optional.of(sample.reader(expression.columnsOf(table)).apply(index)))
                .orElse(null);
        if (rows[table] == null) {
          return false;
        }
      }
      if (!(expression.valueIn(rows) instanceof Operation.Fault)) {
        return true;
      }
    }
    return false;
  }

  private TableSummary summary(int table) {
    return TableSummary.of(tables.get(table).statistics());
  }

  private RowSample sample(int table) {
    return summary(table).sample();
  }

  private Optional<RowExpression> read(RexNode node, int depth) {
    if (node instanceof RexInputRef field
        && fields.size() > field.getIndex()
        && fields.get(field.getIndex()) instanceof Term.Computed computed) {
      return Optional.of(computed.expression());
    }
    Term term =
        node instanceof RexCall call && !call.getOperands().isEmpty()
            ? Term.Unknown.UNKNOWN
            : Terms.of(node, fields, tables);
    if (term instanceof Term.ColumnRef field
        && sample(field.table()).holds(List.of(field.column()))) {
      return Optional.of(new TableColumn(field.table(), field.column()));
    } else if (term instanceof Term.Constant constant) {
      return Optional.of(Literal.of(constant.value(), node.getType()));
    }
    return node instanceof RexCall call && depth <= Terms.MAX_DEPTH
        ? readCall(call, depth)
        : Optional.empty();
  }

  private Optional<RowExpression> readCall(RexCall call, int depth) {
    if (call instanceof RexOver || call instanceof RexSubQuery) {
      return Optional.empty();
    }
    List<RowExpression> operands = new ArrayList<>();
    for (RexNode operand :
        call.isA(SqlKind.SEARCH) ? call.getOperands().subList(0, 1) : call.getOperands()) {
      Optional<RowExpression> read = read(operand, depth + 1);
      if (read.isEmpty()) {
        return read;
      }
      operands.add(read.get());
    }
    return (call.isA(SqlKind.NOT)
            ? Optional.of(not(operands.get(0)))
            : operation(call).map(operation -> new Call(identity(call), operation, operands)))
        .filter(made -> ((Call) made).size() <= MAX_SIZE)
        .map(made -> made.columns().isEmpty() ? new Literal(made.valueIn(new Object[0][])) : made);
  }

  private static Optional<Operation> operation(RexCall call) {
    String name = Ascii.toUpperCase(call.getOperator().getName());
    Optional<Operation> declared = UserOperations.of(call);
    if (declared.isPresent() || name.startsWith("ST_")) {
      return declared.or(() -> SpatialOperations.of(name, call));
    }
    // A user's function may have a built-in one's name and another meaning.
    return call.getOperator() instanceof SqlUserDefinedFunction
        ? Optional.empty()
        : LogicalOperations.of(name, call)
            .or(() -> Casts.of(name, call))
            .or(() -> TimeOperations.of(name, call))
            .or(() -> NumberOperations.of(name, call))
            .or(() -> TextOperations.of(name, call));
  }

  /** An operation depends on its operator, the types, and the ranges of a SEARCH. */
  private static Object identity(RexCall call) {
    return List.of(
        UserOperations.methodOf(call)
            .<Object>map(method -> method)
            .orElse(call.getOperator().getName()),
        Stream.concat(Stream.of(call), call.getOperands().stream())
            .map(node -> node.getType().toString())
            .toList(),
        call.isA(SqlKind.SEARCH)
            ? requireNonNull(((RexLiteral) call.getOperands().get(1)).getValueAs(Sarg.class))
            : "");
  }
}
