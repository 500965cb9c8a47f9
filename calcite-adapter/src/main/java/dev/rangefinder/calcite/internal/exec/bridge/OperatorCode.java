package dev.rangefinder.calcite.internal.exec.bridge;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.table.StashingContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexProgramBuilder;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Connects an operator written in plain Java, over rows as arrays, to Calcite's generated code.
 *
 * <p>The generated code only calls a stashed function with the inputs and any compiled expressions.
 * It is short, so it compiles quickly, and it names none of our classes, which Calcite's class
 * loader may not see.
 */
public final class OperatorCode {
  private static final Method APPLY = Types.lookupMethod(Function1.class, "apply", Object.class);

  private final EnumerableRelImplementor implementor;
  private final EnumerableRel operator;
  private final BlockBuilder block;
  private final List<Expression> arguments;

  /** By expression and type of row. Several keys may read one operand. */
  private final Map<List<Object>, PerExecution<Function1<Object[], Object>>> functions =
      new HashMap<>();

  /** Starts the code of an operator. */
  public OperatorCode(EnumerableRelImplementor implementor, EnumerableRel operator) {
    this(implementor, operator, new BlockBuilder(), new ArrayList<>());
  }

  private OperatorCode(
      EnumerableRelImplementor implementor,
      EnumerableRel operator,
      BlockBuilder block,
      List<Expression> arguments) {
    this.implementor = implementor;
    this.operator = operator;
    this.block = block;
    this.arguments = arguments;
  }

  /**
   * The rows of one of the operator's inputs, with those in doubt marked.
   *
   * @param takesParameters whether the operator gives it parameters, which costs a generated class
   */
  public PerExecution<OperatorInput> input(int ordinal, boolean takesParameters) {
    EnumerableRel input = (EnumerableRel) operator.getInput(ordinal);
    OperatorCode below = new OperatorCode(implementor, input, block, arguments);
    if (!takesParameters && input instanceof RowOperator ours) {
      return ours.rows(below);
    } else if (!takesParameters
        && input instanceof EnumerableCalc calc
        && onlyPicks(calc.getProgram())) {
      return below.picked(calc.getProgram());
    }
    return generated(ordinal, takesParameters);
  }

  private static boolean onlyPicks(RexProgram program) {
    int width = program.getInputRowType().getFieldCount();
    return program.getProjectList().stream().allMatch(field -> field.getIndex() < width);
  }

  /** Picking fields here saves compiling classes for it, and lets the sieves through. */
  private PerExecution<OperatorInput> picked(RexProgram program) {
    PerExecution<OperatorInput> rows = input(0, false);
    List<Integer> fields = program.getProjectList().stream().map(RexLocalRef::getIndex).toList();
    PerExecution<Predicate<Object[]>> test = conditionOf(program);
    return given ->
        (parameters, sieves) -> {
          List<Sieve> moved =
              sieves.stream().map(each -> each.at(fields.get(each.field()))).toList();
          return new PickedRows(rows.bind(given).open(parameters, moved), test.bind(given), fields);
        };
  }

  private PerExecution<Predicate<Object[]>> conditionOf(RexProgram program) {
    RexLocalRef condition = program.getCondition();
    if (condition == null) {
      return given -> row -> true;
    }
    RelDataType type =
        implementor.getTypeFactory().builder().add("value", condition.getType()).build();
    PerExecution<Function1<Object[], Object>> compiled =
        pass(
            translate(
                new RexProgram(
                    program.getInputRowType(),
                    program.getExprList(),
                    List.of(condition),
                    null,
                    type)));
    return given -> {
      Function1<Object[], Object> function = compiled.bind(given);
      return row -> Boolean.TRUE.equals(function.apply(row));
    };
  }

  private PerExecution<OperatorInput> generated(int ordinal, boolean takesParameters) {
    EnumerableRel input = (EnumerableRel) operator.getInput(ordinal);
    RelNode source = input;
    while (RowByRow.test(source)) {
      source = source.getInput(0);
    }
    ErrorChannel errors = new ErrorChannel();
    implementor.map.put(channelName(source), errors);
    EnumerableRel.Result result =
        implementor.visitChild(operator, ordinal, input, EnumerableRel.Prefer.ARRAY);
    // Calcite names what it stashes by the size of this map, so the entry must stay.
    implementor.map.put(channelName(source), false);

    boolean isScalar = result.physType.getFormat() == JavaRowFormat.SCALAR;
    boolean isScan = input instanceof TableScan;
    var rows = records(result, isScalar, takesParameters);
    return given ->
        (parameters, sieves) ->
            new InputRows(
                rows.bind(given).apply(parameters).enumerator(), isScalar, errors, sieves, isScan);
  }

  /** While an operator's code is made, the channel to the next of ours is found by this name. */
  private static String channelName(RelNode sender) {
    return "errors" + sender.getId();
  }

  /** An expression over rows of a type. A field or a literal geometry needs no generated class. */
  public PerExecution<RowFunction> function(RexNode expression, RelDataType rowType) {
    if (expression instanceof RexInputRef field) {
      int index = field.getIndex();
      return given -> row -> row[index];
    }
    if (expression instanceof RexLiteral literal && literal.getValue() instanceof Geometry exact) {
      // Calcite's generated code holds a geometry as text, which may round its coordinates.
      Geometry value = SpatialTypeFunctions.ST_GeomFromEWKT(SpatialTypeFunctions.ST_AsWKT(exact));
      return given -> row -> value;
    }
    PerExecution<Function1<Object[], Object>> compiled =
        functions.computeIfAbsent(
            List.of(expression, rowType), any -> pass(translate(expression, rowType)));
    return given -> compiled.bind(given)::apply;
  }

  /** A spatial test's distance, which is 0 if it has none. */
  public PerExecution<RowFunction> distance(@Nullable RexNode distance, RelDataType rowType) {
    if (distance != null && Constants.number(distance).isEmpty()) {
      return function(distance, rowType);
    }
    Double value = distance == null ? 0 : Constants.number(distance).orElseThrow();
    return given -> row -> value;
  }

  /** Ends the code with a call that gives these rows. */
  public EnumerableRel.Result result(EnumerableRel.Prefer prefer, PerExecution<RowSource> source) {
    ErrorChannel errors =
        implementor.map.get(channelName(operator)) instanceof ErrorChannel channel ? channel : null;
    PerExecution<Enumerable<Object[]>> rows =
        given ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<Object[]> enumerator() {
                return new OutputEnumerator(() -> source.bind(given), errors);
              }
            };
    RelDataType rowType = operator.getRowType();
    PhysType output = PhysTypeImpl.of(implementor.getTypeFactory(), rowType, prefer.preferArray());
    boolean isScalar = output.getFormat() == JavaRowFormat.SCALAR;
    Function1<Object[], Enumerable<?>> run =
        given -> isScalar ? rows.bind(given).select(row -> row[0]) : rows.bind(given);
    Expression call =
        Expressions.convert_(
            Expressions.call(
                implementor.stash(run, Function1.class),
                APPLY,
                Expressions.newArrayInit(Object.class, arguments)),
            Enumerable.class);
    Expression converted = isScalar ? call : arrays(rowType).convertTo(call, output.getFormat());
    return implementor.result(output, block.append(converted).toBlock());
  }

  private PerExecution<Function<Map<String, Object>, Enumerable<Object>>> records(
      EnumerableRel.Result result, boolean isScalar, boolean takesParameters) {
    BlockBuilder body = takesParameters ? new BlockBuilder() : block;
    Expression records = body.append("input", result.block);
    Expression rows = isScalar ? records : result.physType.convertTo(records, JavaRowFormat.ARRAY);

    if (!takesParameters) {
      PerExecution<Enumerable<Object>> all = pass(rows);
      return given -> none -> all.bind(given);
    }
    // The function's parameter hides the context of the run, in which the input finds parameters.
    body.add(Expressions.return_(null, rows));
    PerExecution<Function1<DataContext, Enumerable<Object>>> within =
        pass(Expressions.lambda(Function1.class, body.toBlock(), DataContext.ROOT));
    PerExecution<DataContext> context = context();
    return given ->
        parameters ->
            within.bind(given).apply(new StashingContext(context.bind(given), parameters));
  }

  /** The context of a run. */
  public PerExecution<DataContext> context() {
    return pass(DataContext.ROOT);
  }

  @SuppressWarnings("unchecked") // The caller knows what its expression gives.
  private <T> PerExecution<T> pass(Expression argument) {
    int index = arguments.size();
    arguments.add(argument);
    return given -> (T) given[index];
  }

  private Expression translate(RexNode expression, RelDataType rowType) {
    RexProgramBuilder program = new RexProgramBuilder(rowType, implementor.getRexBuilder());
    program.addProject(expression, "value");
    return translate(program.getProgram());
  }

  private Expression translate(RexProgram program) {
    ParameterExpression row = Expressions.parameter(Object[].class, "row");
    BlockBuilder body = new BlockBuilder();
    List<Expression> values =
        RexToLixTranslator.translateProjects(
            program,
            implementor.getTypeFactory(),
            implementor.getConformance(),
            body,
            null,
            null,
            DataContext.ROOT,
            new RexToLixTranslator.InputGetterImpl(row, arrays(program.getInputRowType())),
            implementor::getCorrelVariableGetter);
    body.add(Expressions.return_(null, Expressions.box(values.get(0))));
    return Expressions.lambda(Function1.class, body.toBlock(), row);
  }

  private PhysType arrays(RelDataType rowType) {
    return PhysTypeImpl.of(implementor.getTypeFactory(), rowType, JavaRowFormat.ARRAY, false);
  }
}
