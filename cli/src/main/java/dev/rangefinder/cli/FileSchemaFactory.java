package dev.rangefinder.cli;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import dev.rangefinder.cli.internal.schema.FileTable;
import dev.rangefinder.cli.internal.schema.FileTables;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.ColumnType;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.model.ModelHandler.ExtraOperand;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.slf4j.LoggerFactory;

/**
 * A schema of files, for a Calcite model. The operand {@code path} names a file or a folder,
 * relative to the model. {@code encoding}, {@code decimal}, {@code dateOrder}, the list {@code
 * nulls}, the object {@code types} and {@code skipUnits} are as on the command line.
 */
public final class FileSchemaFactory implements SchemaFactory {
  /** Creates the factory, as Calcite does by reflection. */
  public FileSchemaFactory() {}

  @Override
  public Schema create(SchemaPlus parent, String name, Map<String, Object> operand) {
    String path =
        text(operand, "path")
            .orElseThrow(
                () -> new IllegalArgumentException("schema " + name + " needs the operand path"));
    Path base = Path.of(text(operand, ExtraOperand.BASE_DIRECTORY.camelName).orElse(""));
    ReadOptions options =
        new ReadOptions(
            text(operand, "encoding").map(Charset::forName).orElse(null),
            constant(operand, "decimal", ReadOptions.Decimal.class).orElse(null),
            constant(operand, "dateOrder", ReadOptions.DateOrder.class).orElse(null),
            nullsIn(operand),
            typesIn(operand),
            text(operand, "skipUnits").map(Boolean::parseBoolean).orElse(false));
    Map<String, FileTable> tables =
        FileTables.in(
            List.of(base.resolve(path)), options, LoggerFactory.getLogger(getClass())::warn);
    Map<String, Table> tableMap = Map.copyOf(tables);
    return new AbstractSchema() {
      @Override
      protected Map<String, Table> getTableMap() {
        return tableMap;
      }
    };
  }

  private static Set<String> nullsIn(Map<String, Object> operand) {
    Object nulls = operand.getOrDefault("nulls", List.of());
    checkArgument(nulls instanceof List, "nulls must be a list of texts");
    return ((List<?>) nulls).stream().map(String::valueOf).collect(Collectors.toSet());
  }

  private static Map<String, ColumnType> typesIn(Map<String, Object> operand) {
    Object declared = operand.getOrDefault("types", Map.of());
    checkArgument(
        declared instanceof Map, "types must be an object that gives columns their types");
    Map<?, ?> names = (Map<?, ?>) declared;
    Map<String, ColumnType> types = new HashMap<>();
    for (Object column : names.keySet()) {
      constant(names, column.toString(), ColumnType.class)
          .ifPresent(type -> types.put(column.toString(), type));
    }
    return types;
  }

  private static Optional<String> text(Map<?, ?> operand, String key) {
    return Optional.ofNullable(operand.get(key)).map(Object::toString);
  }

  private static <E extends Enum<E>> Optional<E> constant(
      Map<?, ?> operand, String key, Class<E> type) {
    List<String> names =
        Stream.of(type.getEnumConstants()).map(value -> Ascii.toLowerCase(value.name())).toList();
    return text(operand, key)
        .map(
            text -> {
              int index = names.indexOf(Ascii.toLowerCase(text));
              checkArgument(
                  index >= 0, "%s must be %s, not '%s'", key, String.join(" or ", names), text);
              return type.getEnumConstants()[index];
            });
  }
}
