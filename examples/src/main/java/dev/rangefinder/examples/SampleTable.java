package dev.rangefinder.examples;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.tools.Frameworks;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * A sample table in memory. It stands for an engine's own tables, and knows nothing of the plugin.
 */
final class SampleTable extends AbstractTable implements ScannableTable {
  private static final Pattern FIELD =
      Pattern.compile("\\G(?:^|,)(?:\"((?:[^\"]++|\"\")*+)\"|([^,]*))");

  private final List<String> names;
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  private SampleTable(Path file) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
      names = fields(lines.readLine());
      lines.lines().map(SampleTable::fields).forEach(fields -> rows.add(row(fields)));
    }
  }

  /** Adds tables to a schema, from the folder that a program's arguments name. */
  static SchemaPlus addTo(SchemaPlus schema, String[] args, String... tables) throws IOException {
    for (String table : tables) {
      schema.add(table, read(args, table));
    }
    return schema;
  }

  static SampleTable read(String[] args, String table) throws IOException {
    return new SampleTable(Path.of(args.length > 0 ? args[0] : "examples/data", table + ".csv.gz"));
  }

  /** The geometry of a row that is drawn at random. */
  Geometry anyGeometry(Random random) {
    return geometry(rows.get(random.nextInt(rows.size())));
  }

  void moveEast(double degrees) {
    AffineTransformation shift = AffineTransformation.translationInstance(degrees, 0);
    rows.forEach(row -> row[names.indexOf("geom")] = shift.transform(geometry(row)));
  }

  private Geometry geometry(@Nullable Object[] row) {
    return (Geometry) requireNonNull(row[names.indexOf("geom")]);
  }

  /** A planner's settings for queries on a schema, with Calcite's spatial functions. */
  static Frameworks.ConfigBuilder config(SchemaPlus schema) {
    return Frameworks.newConfigBuilder()
        .defaultSchema(schema)
        .parserConfig(SqlParser.config().withCaseSensitive(false))
        .operatorTable(
            SqlOperatorTables.chain(
                SqlStdOperatorTable.instance(), SqlOperatorTables.spatialInstance()));
  }

  private static List<String> fields(String line) {
    return FIELD
        .matcher(line)
        .results()
        .map(
            field -> field.group(1) == null ? field.group(2) : field.group(1).replace("\"\"", "\""))
        .toList();
  }

  private static SqlTypeName type(String column) {
    return switch (column) {
      case "geom" -> SqlTypeName.GEOMETRY;
      case "population", "dem", "elevation_ft", "lon", "lat" -> SqlTypeName.DOUBLE;
      default -> SqlTypeName.VARCHAR;
    };
  }

  private @Nullable Object[] row(List<String> fields) {
    @Nullable Object[] row = new Object[names.size()];
    for (int i = 0; i < row.length; i++) {
      String text = fields.get(i);
      if (!text.isEmpty()) {
        row[i] =
            switch (type(names.get(i))) {
              case GEOMETRY -> SpatialTypeFunctions.ST_GeomFromText(text);
              case DOUBLE -> Double.valueOf(text);
              default -> text;
            };
      }
    }
    return row;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    names.forEach(name -> row.add(name, type(name)).nullable(true));
    return row.build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    return Linq4j.asEnumerable(rows);
  }
}
