package dev.rangefinder.engines.internal.local;

import static java.util.stream.Collectors.joining;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.ExplainDetail;
import org.apache.flink.table.api.TableDescriptor;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.utils.EncodingUtils;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** Flink in batch mode, with its reordering of joins on. Its tables are CSV files. */
public final class LocalFlink implements LocalEngine {
  private static final String NULL = "\\N";

  private final TableEnvironment session;
  private final Path folder;

  /** Opens a session, each of whose jobs starts a cluster with so many tasks. */
  public LocalFlink(boolean hasPlugin, int tasks) {
    try {
      folder = Files.createTempDirectory("rangefinder-flink");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    session =
        TableEnvironment.create(
            EnvironmentSettings.newInstance().withConfiguration(settings(tasks)).build());
    SedonaStandIns.all().forEach(session::createTemporarySystemFunction);
    if (hasPlugin) {
      execute("LOAD MODULE rangefinder WITH ('statistics' = " + literal(statistics()) + ")");
    }
  }

  /** The settings of a session. By default Flink's servers would listen on every address. */
  public static Configuration settings(int tasks) {
    Configuration settings =
        Configuration.fromMap(
            Map.of(
                "execution.runtime-mode", "batch",
                "execution.target", "local",
                "execution.attached", "true",
                "execution.batch.adaptive.auto-parallelism.enabled", "false",
                "parallelism.default", Integer.toString(tasks),
                "table.optimizer.join-reorder-enabled", "true",
                "taskmanager.memory.managed.size", "512m",
                "taskmanager.memory.network.min", "128m",
                "taskmanager.memory.network.max", "128m"));
    for (String address :
        List.of(
            "jobmanager.bind-host",
            "jobmanager.rpc.address",
            "rest.address",
            "rest.bind-address",
            "taskmanager.bind-host",
            "taskmanager.host")) {
      settings.setString(address, "127.0.0.1");
    }
    return settings;
  }

  /** Flink's own interface. */
  public TableEnvironment session() {
    return session;
  }

  /** The module's folder. */
  public Path statistics() {
    return folder.resolve("statistics");
  }

  @Override
  public String quoted(String name) {
    return EncodingUtils.escapeIdentifier(name);
  }

  private static String literal(Object text) {
    return "'" + EncodingUtils.escapeSingleQuotes(text.toString()) + "'";
  }

  @Override
  public void load(String table, Rows rows) {
    List<Column> columns = rows.columns();
    try {
      Path file = Files.createTempFile(folder, "table", ".csv");
      try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
        for (int part = 0; part < rows.parts(); part++) {
          rows.scan(part, row -> out.println(line(row, columns)));
        }
        if (out.checkError()) {
          throw new IOException(file + " cannot be written");
        }
      }
      execute(
          """
          CREATE TABLE %s (%s) WITH (
            'connector' = 'filesystem', 'format' = 'csv', 'path' = %s, 'csv.null-literal' = %s)"""
              .formatted(
                  quoted(table),
                  columns.stream().map(this::declaration).collect(joining(", ")),
                  literal(file),
                  literal(NULL)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String declaration(Column column) {
    String name = quoted(column.name());
    String text = quoted(column.name() + "_wkt");
    return switch (column.type()) {
      case INTEGER -> name + " BIGINT";
      case REAL -> name + " DOUBLE";
      case DATE, BOOLEAN -> name + " " + column.type();
      case TIME, TIMESTAMP -> name + " " + column.type() + "(3)";
      case TEXT, OTHER -> name + " STRING";
      case GEOMETRY -> text + " STRING, " + name + " AS ST_GeomFromWKT(" + text + ")";
    };
  }

  private static String line(@Nullable Object[] row, List<Column> columns) {
    return IntStream.range(0, row.length)
        .mapToObj(i -> field(row[i], columns.get(i).type()))
        .collect(joining(","));
  }

  private static String field(@Nullable Object value, ColumnType type) {
    if (value == null) {
      return NULL;
    }
    Object plain = JavaValues.of(value, type);
    if (plain instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
    } else if (plain instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return plain instanceof String text ? '"' + text.replace("\"", "\"\"") + '"' : plain.toString();
  }

  @Override
  public void execute(String statement) {
    session.executeSql(statement);
  }

  @Override
  public void executeInPlugin(String statement) {
    rows("SELECT * FROM rangefinder(" + literal(statement) + ")");
  }

  @Override
  public void analyzeItself(Collection<String> tables) {
    tables.forEach(
        table -> execute("ANALYZE TABLE " + quoted(table) + " COMPUTE STATISTICS FOR ALL COLUMNS"));
  }

  @Override
  public String explain(String query) {
    String plans = session.explainSql(query, ExplainDetail.ESTIMATED_COST);
    String title = "== Optimized Physical Plan ==";
    return plans
        .substring(
            plans.indexOf(title) + title.length(), plans.indexOf("== Optimized Execution Plan =="))
        .strip();
  }

  @Override
  public List<List<?>> rows(String query) {
    List<List<?>> rows = new ArrayList<>();
    session
        .executeSql(query)
        .collect()
        .forEachRemaining(
            row -> rows.add(IntStream.range(0, row.getArity()).mapToObj(row::getField).toList()));
    return rows;
  }

  @Override
  public boolean run(String query, Duration cap) {
    JobClient job =
        session
            .sqlQuery(query)
            .executeInsert(TableDescriptor.forConnector("blackhole").build())
            .getJobClient()
            .orElseThrow();
    try {
      job.getJobExecutionResult().get(cap.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      // The next query must not share the machine with this one.
      job.cancel().thenCompose(cancelled -> job.getJobExecutionResult()).handle((r, t) -> r).join();
      return false;
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException("the job failed", e);
    }
  }

  @Override
  public void close() {
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }
}
