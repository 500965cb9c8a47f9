package dev.rangefinder.cli.internal.session;

import dev.rangefinder.calcite.SpatialOperators;
import dev.rangefinder.calcite.jdbc.PostgisSchemas;
import dev.rangefinder.cli.internal.schema.FileTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.fun.SqlLibrary;
import org.apache.calcite.sql.fun.SqlLibraryOperatorTableFactory;
import org.jspecify.annotations.Nullable;

/**
 * Where a session's tables come from.
 *
 * @param files tables over files, which go into the root schema
 * @param model a Calcite model
 */
public record Source(Map<String, FileTable> files, @Nullable Path model) {
  /**
   * Connects in the command line's dialect: standard SQL, any case, with spatial functions and
   * PostgreSQL's. Those would hide a model's functions of the same names, and are then left out.
   */
  CalciteConnection connect(Driver driver, String url) throws SQLException {
    CalciteConnection connection = connect(driver, url, "standard,spatial,postgresql");
    if (!hasPostgresNames(connection.getRootSchema(), connection.getSchema())) {
      return connection;
    }
    connection.close();
    return connect(driver, url, "standard,spatial");
  }

  private static boolean hasPostgresNames(SchemaPlus root, @Nullable String defaultSchema) {
    SchemaPlus schema = defaultSchema == null ? null : root.subSchemas().get(defaultSchema);
    return schema != null
        && SqlLibraryOperatorTableFactory.INSTANCE
            .getOperatorTable(SqlLibrary.POSTGRESQL)
            .getOperatorList()
            .stream()
            .anyMatch(
                operator ->
                    schema.getFunctionNames().stream()
                        .anyMatch(operator.getName()::equalsIgnoreCase));
  }

  private CalciteConnection connect(Driver driver, String url, String libraries)
      throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("fun", libraries);
    properties.setProperty("parserFactory", DialectParser.class.getName() + "#DIALECT");
    properties.setProperty("conformance", "LENIENT");
    properties.setProperty("caseSensitive", "false");
    properties.setProperty("unquotedCasing", "UNCHANGED");
    properties.setProperty("timeZone", "UTC");
    if (model != null) {
      if (!Files.isRegularFile(model)) {
        throw new IllegalArgumentException(model + ": there is no such file");
      }
      properties.setProperty("model", model.toAbsolutePath().toString());
    }
    try {
      CalciteConnection connection =
          driver.connect(url, properties).unwrap(CalciteConnection.class);
      PostgisSchemas.enableGeometry(connection.getRootSchema());
      SpatialOperators.addTo(connection.getRootSchema());
      files.forEach(connection.getRootSchema()::add);
      return connection;
    } catch (SQLException | RuntimeException e) {
      if (model == null) {
        throw e;
      }
      throw new IllegalArgumentException(model + ": " + SqlErrors.describe(e), e);
    }
  }
}
