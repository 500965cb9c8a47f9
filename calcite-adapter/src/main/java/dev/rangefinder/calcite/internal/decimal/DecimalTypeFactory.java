package dev.rangefinder.calcite.internal.decimal;

import com.google.common.collect.Lists;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Properties;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's type factory, with an unbounded decimal. Calcite casts the operands of a comparison to
 * a common type of at most 19 digits. Here an exact number combined with an unbounded decimal is
 * unbounded too, and every other type is derived as before.
 */
public final class DecimalTypeFactory extends JavaTypeFactoryImpl {
  /** What stands in under other factories: the most digits, and a centimetre in degrees. */
  private static final int STAND_IN_PRECISION = 19;

  private static final int STAND_IN_SCALE = 7;

  /** Creates the factory for a connection with these properties. */
  public DecimalTypeFactory(Properties properties) {
    super(typeSystem(new CalciteConnectionConfigImpl(properties)));
  }

  /** Returns the unbounded decimal, or the nearest type if a factory has none. */
  public static RelDataType unbounded(RelDataTypeFactory types) {
    return types instanceof DecimalTypeFactory own
        ? own.unbounded(false)
        : types.createSqlType(SqlTypeName.DECIMAL, STAND_IN_PRECISION, STAND_IN_SCALE);
  }

  private RelDataType unbounded(boolean isNullable) {
    return canonize(new UnboundedDecimalType(isNullable));
  }

  @Override
  public RelDataType createTypeWithNullability(RelDataType type, boolean isNullable) {
    return type instanceof UnboundedDecimalType
        ? unbounded(isNullable)
        : super.createTypeWithNullability(type, isNullable);
  }

  /** Calcite arrives at this precision when it subtracts a missing scale from a missing one. */
  @Override
  public RelDataType createSqlType(SqlTypeName name, int precision, int scale) {
    return name == SqlTypeName.DECIMAL && precision == Integer.MAX_VALUE
        ? unbounded(false)
        : super.createSqlType(name, precision, scale);
  }

  @Override
  public @Nullable RelDataType leastRestrictive(List<RelDataType> types, SqlTypeMappingRule rule) {
    return combineToUnbounded(types)
        ? unbounded(types.stream().anyMatch(RelDataType::isNullable))
        : super.leastRestrictive(
            Lists.transform(
                types, type -> type instanceof UnboundedDecimalType ? bounded(type) : type),
            rule);
  }

  /** Calcite works out the columns of a view with a factory of its own, and then copies them. */
  @Override
  public RelDataType copyType(RelDataType type) {
    RelDataType copy = super.copyType(type);
    if (!copy.isStruct() || copy.getFieldList().stream().noneMatch(f -> isStandIn(f.getType()))) {
      return copy;
    }
    return createStructType(
        Lists.transform(
            copy.getFieldList(),
            f -> isStandIn(f.getType()) ? unbounded(f.getType().isNullable()) : f.getType()),
        copy.getFieldNames());
  }

  private RelDataType bounded(RelDataType type) {
    return createTypeWithNullability(createSqlType(SqlTypeName.DECIMAL), type.isNullable());
  }

  private static boolean isStandIn(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.DECIMAL
        && type.getPrecision() == STAND_IN_PRECISION
        && type.getScale() == STAND_IN_SCALE;
  }

  private static boolean combineToUnbounded(List<RelDataType> types) {
    return types.stream().anyMatch(UnboundedDecimalType.class::isInstance)
        && types.stream()
            .allMatch(type -> SqlTypeUtil.isExactNumeric(type) || SqlTypeUtil.isNull(type));
  }

  /** A proxy passes on the methods of every version of Calcite, which its delegate does not. */
  private static RelDataTypeSystem typeSystem(CalciteConnectionConfig config) {
    RelDataTypeSystem given = config.typeSystem(RelDataTypeSystem.class, RelDataTypeSystem.DEFAULT);
    boolean varies = config.conformance().shouldConvertRaggedUnionTypesToVarying();
    return Reflection.newProxy(
        RelDataTypeSystem.class,
        (proxy, method, arguments) -> {
          if (method.getName().startsWith("deriveDecimal")
              && arguments[0] instanceof RelDataTypeFactory types
              && arguments[1] instanceof RelDataType left
              && arguments[2] instanceof RelDataType right
              && combineToUnbounded(List.of(left, right))) {
            return types.leastRestrictive(List.of(left, right));
          } else if (varies && method.getName().equals("shouldConvertRaggedUnionTypesToVarying")) {
            return true;
          }
          try {
            return method.invoke(given, arguments);
          } catch (InvocationTargetException e) {
            throw e.getTargetException();
          }
        });
  }
}
