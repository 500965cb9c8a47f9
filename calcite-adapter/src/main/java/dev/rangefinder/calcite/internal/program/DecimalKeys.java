package dev.rangefinder.calcite.internal.program;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.decimal.PrintedDecimal;
import dev.rangefinder.calcite.internal.decimal.UnboundedDecimalType;
import dev.rangefinder.calcite.internal.exec.join.BlockJoin;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes 1.5 and 1.50 the same key. Calcite's operators hash a {@code BigDecimal} with its scale,
 * and the values of an unbounded decimal do not share one.
 */
public final class DecimalKeys {
  private static final SqlOperator KEY =
      new SqlUserDefinedFunction(
          new SqlIdentifier("DECIMAL_KEY", SqlParserPos.ZERO),
          SqlKind.OTHER_FUNCTION,
          ReturnTypes.ARG0,
          null,
          null,
          requireNonNull(ScalarFunctionImpl.create(DecimalKeys.class, "key")));

  private DecimalKeys() {}

  /**
   * Rewrites a physical plan, if it has an unbounded decimal as a key. Then every decimal key is
   * rewritten, since a value that has lost its scale for one operator goes on to the next.
   */
  public static RelNode apply(RelNode plan) {
    return Plans.anyNode(plan, node -> hashesScales(node) && hasUnboundedKey(node))
        ? Plans.rewrite(plan, node -> hashesScales(node) ? withKeys(node) : node)
        : plan;
  }

  private static boolean hashesScales(RelNode node) {
    return node instanceof EnumerableRel && !(node instanceof BlockJoin);
  }

  private static RelNode withKeys(RelNode node) {
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      inputs.add(withKeys(input, keys(node, inputs.size())));
    }
    return Plans.withInputs(node, inputs);
  }

  /** Generated code calls this. */
  public static @Nullable BigDecimal key(@Nullable BigDecimal value) {
    return value == null ? null : PrintedDecimal.withLeastScale(value);
  }

  private static boolean hasUnboundedKey(RelNode node) {
    for (int input = 0; input < node.getInputs().size(); input++) {
      ImmutableBitSet keys = keys(node, input);
      for (RelDataTypeField field : node.getInput(input).getRowType().getFieldList()) {
        if (field.getType() instanceof UnboundedDecimalType && keys.get(field.getIndex())) {
          return true;
        }
      }
    }
    return false;
  }

  private static ImmutableBitSet keys(RelNode node, int input) {
    ImmutableBitSet.Builder keys = ImmutableBitSet.builder();
    if (node instanceof Join join) {
      int start = input == 0 ? 0 : join.getLeft().getRowType().getFieldCount();
      for (int field : RelOptUtil.InputFinder.bits(join.getCondition())) {
        if (field >= start) {
          keys.set(field - start);
        }
      }
    } else if (node instanceof Aggregate aggregate) {
      keys.addAll(aggregate.getGroupSet());
      aggregate.getAggCallList().stream()
          .filter(AggregateCall::isDistinct)
          .forEach(call -> keys.addAll(call.getArgList()));
    } else if (node instanceof Window window) {
      window.groups.forEach(group -> keys.addAll(group.keys));
    } else if (node instanceof SetOp set && !(set.all && set.kind == SqlKind.UNION)) {
      keys.set(0, set.getRowType().getFieldCount());
    }
    return keys.build();
  }

  /** Bounded decimals are treated alike, since Calcite 1.36 may pair the two without a cast. */
  private static RelNode withKeys(RelNode input, ImmutableBitSet keys) {
    RexBuilder rexBuilder = input.getCluster().getRexBuilder();
    List<RexNode> fields = new ArrayList<>();
    boolean hasKey = false;
    for (RelDataTypeField field : input.getRowType().getFieldList()) {
      RexNode value = rexBuilder.makeInputRef(input, field.getIndex());
      boolean isKey = keys.get(field.getIndex()) && SqlTypeUtil.isDecimal(field.getType());
      fields.add(isKey ? rexBuilder.makeCall(KEY, value) : value);
      hasKey |= isKey;
    }
    return hasKey
        ? new EnumerableCalc(
            input.getCluster(),
            input.getTraitSet(),
            input,
            RexProgram.create(input.getRowType(), fields, null, input.getRowType(), rexBuilder))
        : input;
  }
}
