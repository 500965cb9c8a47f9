package dev.rangefinder.cli.internal.session;

import dev.rangefinder.calcite.jdbc.PostgisSchemas;
import dev.rangefinder.cli.internal.schema.FileTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.jdbc.CalciteConnection;
import org.jspecify.annotations.Nullable;

/**
 * Where a session's tables come from.
 *
 * @param files tables over files, which go into the root schema
 * @param model a Calcite model
 */
public record Source(Map<String, FileTable> files, @Nullable Path model) {
  /** Connects in the command line's dialect: standard SQL, any case, with spatial functions. */
  CalciteConnection connect(Driver driver, String url) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("fun", "standard,spatial");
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
