package dev.rangefinder.files.internal.geopackage;

import dev.rangefinder.files.internal.io.ByteRange;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.io.LocalFile;
import dev.rangefinder.files.table.DataFileException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** A GeoPackage file, which is never written to. */
public final class GeoPackage {
  private static final String MAGIC = "SQLite format 3\0";
  private static final int HEADER_BYTES = 100;

  private GeoPackage() {}

  /**
   * Returns the names of the layers of features and the tables of attributes. Tiles are no table.
   */
  public static List<String> layersOf(Path file) {
    String query =
        "SELECT table_name FROM gpkg_contents"
            + " WHERE lower(data_type) IN ('features', 'attributes', 'aspatial') AND table_name <> '' ORDER BY 1";
    try (Connection database = connect(file);
        Statement statement = database.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      List<String> layers = new ArrayList<>();
      while (rows.next()) {
        layers.add(rows.getString(1));
      }
      if (layers.isEmpty()) {
        throw FileErrors.of(file, "the GeoPackage has no layer of features or attributes");
      }
      return layers;
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  /** The file in which SQLite keeps the changes that a program has not yet written back. */
  public static Path logOf(Path file) {
    return file.resolveSibling(file.getFileName() + "-wal");
  }

  static Connection connect(Path file) throws SQLException {
    boolean usesLog = checkHeader(file);
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    // Even to read, SQLite would make a log beside such a file, and fail where it may not.
    String unchanging = usesLog && !Files.exists(logOf(file)) ? "?immutable=1" : "";
    return config.createConnection("jdbc:sqlite:" + file.toUri() + unchanging);
  }

  /** Refuses what is not a whole database, and returns whether it keeps a write-ahead log. */
  private static boolean checkHeader(Path file) {
    String start = ByteRange.startOf(new LocalFile(file), HEADER_BYTES);
    if (!start.startsWith(MAGIC)) {
      throw FileErrors.of(file, start.isEmpty() ? "the file is empty" : "this is not a GeoPackage");
    }
    ByteBuffer header =
        ByteBuffer.wrap(Arrays.copyOf(start.getBytes(StandardCharsets.ISO_8859_1), HEADER_BYTES));
    // The offsets are those of SQLite's "Database File Format", section 1.3.
    long pageSize = header.getChar(16) == 1 ? 1 << 16 : header.getChar(16);
    long pages =
        header.getInt(24) == header.getInt(92) ? Integer.toUnsignedLong(header.getInt(28)) : 0;
    if (file.toFile().length() < Math.max(HEADER_BYTES, pageSize * pages)
        && !Files.exists(logOf(file))) {
      throw FileErrors.of(file, "the GeoPackage is cut off");
    }
    return header.get(18) == 2;
  }

  static DataFileException failure(Object where, SQLException failure) {
    String message =
        String.valueOf(failure.getMessage()).replaceFirst("(?s)^\\[\\w+] [^(]*\\((.*)\\)$", "$1");
    if (message.equals("no such table: gpkg_contents")) {
      message = "this is an SQLite database, but not a GeoPackage";
    } else if (failure.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code
        || failure.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code) {
      message = "the GeoPackage is damaged: " + message;
    }
    return new DataFileException(where + ": " + message, failure);
  }
}
