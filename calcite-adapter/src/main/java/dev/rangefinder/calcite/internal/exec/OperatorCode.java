package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import dev.rangefinder.calcite.internal.predicate.Constants;
import dev.rangefinder.calcite.internal.table.StashingContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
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
  private final BlockBuilder block = new BlockBuilder();
  private final List<Expression> arguments = new ArrayList<>();

  /** Starts the code of an operator. */
  public OperatorCode(EnumerableRelImplementor implementor, EnumerableRel operator) {
    this.implementor = implementor;
    this.operator = operator;
  }

  /**
   * The rows of one of the operator's inputs, with those in doubt marked.
   *
   * @param takesParameters whether the operator gives it parameters, which costs a generated class
   */
  public Bound<Input> input(int ordinal, boolean takesParameters) {
    RelNode source = operator.getInput(ordinal);
    while (RowByRow.test(source)) {
      source = source.getInput(0);
    }
    DoubtChannel doubts = new DoubtChannel();
    implementor.map.put(channelName(source), doubts);
    Bound<Function<Map<String, Object>, Enumerable<Object[]>>> rows =
        rowsOf(ordinal, takesParameters);
    // Calcite names what it stashes by the size of this map, so the entry must stay.
    implementor.map.put(channelName(source), false);
    return given ->
        parameters -> new InputRows(rows.bind(given).apply(parameters).enumerator(), doubts);
  }

  /** While an operator's code is made, the channel to the next of ours is found by this name. */
  private static String channelName(RelNode sender) {
    return "doubts" + sender.getId();
  }

  private Bound<Function<Map<String, Object>, Enumerable<Object[]>>> rowsOf(
      int ordinal, boolean takesParameters) {
    // Picking fields here saves compiling two classes for it.
    if (operator.getInput(ordinal) instanceof EnumerableCalc calc
        && calc.getProgram().getCondition() == null
        && calc.getProgram().getExprCount() == calc.getInput().getRowType().getFieldCount()) {
      int[] fields =
          calc.getProgram().getProjectList().stream().mapToInt(RexLocalRef::getIndex).toArray();
      var rows = rowsInto(calc, 0, takesParameters);
      return given -> rows.bind(given).andThen(all -> all.select(row -> pick(row, fields)));
    }
    return rowsInto(operator, ordinal, takesParameters);
  }

  /** An expression over rows of a type. A field or a literal geometry needs no generated class. */
  Bound<RowFunction> function(RexNode expression, RelDataType rowType) {
    if (expression instanceof RexInputRef field) {
      int index = field.getIndex();
      return given -> row -> row[index];
    }
    if (expression instanceof RexLiteral literal && literal.getValue() instanceof Geometry exact) {
      // Calcite's generated code holds a geometry as text, which may round its coordinates.
      Geometry value = SpatialTypeFunctions.ST_GeomFromEWKT(SpatialTypeFunctions.ST_AsWKT(exact));
      return given -> row -> value;
    }
    Bound<Function1<Object[], Object>> compiled = pass(translate(expression, rowType));
    return given -> compiled.bind(given)::apply;
  }

  /** A spatial test's distance, which is 0 if it has none. */
  Bound<RowFunction> distance(@Nullable RexNode distance, RelDataType rowType) {
    if (distance != null && Constants.number(distance).isEmpty()) {
      return function(distance, rowType);
    }
    Double value = distance == null ? 0 : Constants.number(distance).orElseThrow();
    return given -> row -> value;
  }

  /** Ends the code with a call that gives these rows. */
  public EnumerableRel.Result result(EnumerableRel.Prefer prefer, Bound<RowSource> source) {
    DoubtChannel doubts =
        implementor.map.get(channelName(operator)) instanceof DoubtChannel channel ? channel : null;
    Bound<Enumerable<Object[]>> rows =
        given ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<Object[]> enumerator() {
                return new OutputEnumerator(() -> source.bind(given), doubts);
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

  private Bound<Function<Map<String, Object>, Enumerable<Object[]>>> rowsInto(
      EnumerableRel parent, int ordinal, boolean takesParameters) {
    EnumerableRel input = (EnumerableRel) parent.getInput(ordinal);
    EnumerableRel.Result result =
        implementor.visitChild(parent, ordinal, input, EnumerableRel.Prefer.ARRAY);
    BlockBuilder body = takesParameters ? new BlockBuilder() : block;
    Expression records = body.append("input", result.block);
    boolean isScalar = result.physType.getFormat() == JavaRowFormat.SCALAR;
    Expression rows = isScalar ? records : result.physType.convertTo(records, JavaRowFormat.ARRAY);
    Function<Enumerable<Object>, Enumerable<Object[]>> asArrays =
        all -> all.select(record -> isScalar ? new Object[] {record} : (Object[]) record);
    if (!takesParameters) {
      Bound<Enumerable<Object>> all = pass(rows);
      return given -> none -> asArrays.apply(all.bind(given));
    }
    // The function's parameter hides the context of the run, in which the input finds parameters.
    body.add(Expressions.return_(null, rows));
    Bound<Function1<DataContext, Enumerable<Object>>> within =
        pass(Expressions.lambda(Function1.class, body.toBlock(), DataContext.ROOT));
    Bound<DataContext> context = context();
    return given ->
        parameters ->
            asArrays.apply(
                within.bind(given).apply(new StashingContext(context.bind(given), parameters)));
  }

  /** The context of a run. */
  public Bound<DataContext> context() {
    return pass(DataContext.ROOT);
  }

  private static Object[] pick(Object[] row, int[] fields) {
    Object[] picked = new Object[fields.length];
    for (int i = 0; i < fields.length; i++) {
      picked[i] = row[fields[i]];
    }
    return picked;
  }

  @SuppressWarnings("unchecked") // The caller knows what its expression gives.
  private <T> Bound<T> pass(Expression argument) {
    int index = arguments.size();
    arguments.add(argument);
    return given -> (T) given[index];
  }

  private Expression translate(RexNode expression, RelDataType rowType) {
    RexProgramBuilder program = new RexProgramBuilder(rowType, implementor.getRexBuilder());
    program.addProject(expression, "value");
    ParameterExpression row = Expressions.parameter(Object[].class, "row");
    BlockBuilder body = new BlockBuilder();
    List<Expression> values =
        RexToLixTranslator.translateProjects(
            program.getProgram(),
            implementor.getTypeFactory(),
            implementor.getConformance(),
            body,
            null,
            null,
            DataContext.ROOT,
            new RexToLixTranslator.InputGetterImpl(row, arrays(rowType)),
            implementor::getCorrelVariableGetter);
    body.add(Expressions.return_(null, Expressions.box(values.get(0))));
    return Expressions.lambda(Function1.class, body.toBlock(), row);
  }

  private PhysType arrays(RelDataType rowType) {
    return PhysTypeImpl.of(implementor.getTypeFactory(), rowType, JavaRowFormat.ARRAY, false);
  }
}
