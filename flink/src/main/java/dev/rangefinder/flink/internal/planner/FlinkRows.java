package dev.rangefinder.flink.internal.planner;

import static java.util.stream.Collectors.joining;

import dev.rangefinder.analysis.DistributedRows;
import dev.rangefinder.flink.internal.job.TallyJob;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.SqlDialect;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.catalog.ExternalCatalogTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.operations.ExternalModifyOperation;
import org.apache.flink.table.operations.QueryOperation;
import org.apache.flink.table.planner.calcite.FlinkContext;
import org.apache.flink.table.planner.delegation.BatchPlanner;
import org.apache.flink.table.planner.delegation.DefaultExecutor;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.utils.EncodingUtils;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/** A table whose passes run as Flink jobs, on the cluster that the session uses. */
record FlinkRows(FlinkContext session, ObjectIdentifier table, List<Column> columns)
    implements DistributedRows {
  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    throw new UnsupportedOperationException("a Flink table is read only where it lies");
  }

  @Override
  public <T extends Tally<T>> void run(T tally) {
    TallyJob.run(rows(), columns, tally, "Rangefinder: analyse " + table.asSummaryString());
  }

  /** The session's planner is busy with the statement that asked, so another one plans the scan. */
  @SuppressWarnings("unchecked")
  private DataStream<Row> rows() {
    Configuration settings = settings();
    StreamExecutionEnvironment environment = environment(settings);
    TableConfig config = TableConfig.getDefault();
    config.addConfiguration(settings);
    config.setSqlDialect(SqlDialect.DEFAULT);
    BatchPlanner planner =
        new BatchPlanner(
            new DefaultExecutor(environment),
            config,
            session.getModuleManager(),
            session.getFunctionCatalog(),
            session.getCatalogManager(),
            session.getClassLoader());
    String select =
        columns.stream()
            .map(column -> EncodingUtils.escapeIdentifier(column.name()))
            .collect(joining(", ", "SELECT ", " FROM " + table.asSerializableString()));
    QueryOperation query = (QueryOperation) planner.getParser().parse(select).get(0);
    DataType row = query.getResolvedSchema().toPhysicalRowDataType();
    ContextResolvedTable sink =
        ContextResolvedTable.anonymous(
            "rangefinder",
            session
                .getCatalogManager()
                .resolveCatalogTable(
                    new ExternalCatalogTable(Schema.newBuilder().fromRowDataType(row).build())));
    List<Transformation<?>> plan =
        planner.translate(
            List.of(new ExternalModifyOperation(sink, query, ChangelogMode.insertOnly(), row)));
    return new DataStream<>(environment, (Transformation<Row>) plan.get(0));
  }

  private Configuration settings() {
    TableConfig config = session.getTableConfig();
    Configuration settings = Configuration.fromMap(config.getRootConfiguration().toMap());
    settings.addAll(config.getConfiguration());
    // The connector may have come by ADD JAR.
    if (session.getClassLoader() instanceof URLClassLoader added && added.getURLs().length > 0) {
      Set<String> jars = new LinkedHashSet<>(settings.get(PipelineOptions.JARS, List.of()));
      for (URL jar : added.getURLs()) {
        jars.add(jar.toString());
      }
      settings.set(PipelineOptions.JARS, List.copyOf(jars));
    }
    return settings;
  }

  /** Outside a submitted program, Flink's own choice would ignore the gateway's cluster. */
  private StreamExecutionEnvironment environment(Configuration settings) {
    return StreamExecutionEnvironment.areExplicitEnvironmentsAllowed()
            && settings.contains(DeploymentOptions.TARGET)
        ? new StreamExecutionEnvironment(settings, session.getClassLoader())
        : StreamExecutionEnvironment.getExecutionEnvironment(settings);
  }
}
