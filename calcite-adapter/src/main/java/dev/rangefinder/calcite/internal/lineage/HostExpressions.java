package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.table.ColumnType;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;

/** Puts a host's expressions in Calcite's terms, so that no later step need know of hosts. */
final class HostExpressions extends RexShuttle {
  private final Host host;
  private final RexBuilder builder;

  private HostExpressions(Host host, RexBuilder builder) {
    this.host = host;
    this.builder = builder;
  }

  static RexNode rewrite(Host host, RelNode owner, RexNode expression) {
    return host.equals(Host.CALCITE)
        ? expression
        : expression.accept(new HostExpressions(host, owner.getCluster().getRexBuilder()));
  }

  static List<RexNode> rewrite(Host host, RelNode owner, List<RexNode> expressions) {
    return expressions.stream().map(expression -> rewrite(host, owner, expression)).toList();
  }

  @Override
  public RexNode visitInputRef(RexInputRef field) {
    return new RexInputRef(field.getIndex(), plain(field.getType()));
  }

  @Override
  public RexNode visitCall(RexCall call) {
    return host.rewrite(call.clone(plain(call.getType()), visitList(call.getOperands())), builder);
  }

  private RelDataType plain(RelDataType type) {
    RelDataTypeFactory types = builder.getTypeFactory();
    return host.typeOf(type) == ColumnType.GEOMETRY
        ? types.createTypeWithNullability(
            types.createSqlType(SqlTypeName.GEOMETRY), type.isNullable())
        : type;
  }
}
