package dev.rangefinder.engines.internal.local;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.rangefinder.ignite.RangefinderPlugin;
import dev.rangefinder.ignite.RangefinderPluginProvider;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteDataStreamer;
import org.apache.ignite.Ignition;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.cache.query.FieldsQueryCursor;
import org.apache.ignite.cache.query.QueryCancelledException;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.calcite.CalciteQueryEngineConfiguration;
import org.apache.ignite.configuration.CacheConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.configuration.SqlConfiguration;
import org.apache.ignite.internal.IgniteEx;
import org.apache.ignite.internal.util.IgniteUtils;
import org.apache.ignite.logger.slf4j.Slf4jLogger;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;

/** An Ignite cluster with the Calcite engine. Its tables are partitioned, and in memory. */
public final class LocalIgnite implements LocalEngine {
  private static final Duration LONGEST_ANALYSIS = Duration.ofMinutes(10);

  /** The nodes enter their own addresses here, so they look for no other and try no other port. */
  private final TcpDiscoveryVmIpFinder addresses = new TcpDiscoveryVmIpFinder(true);

  private final List<Ignite> nodes = new ArrayList<>();
  private final boolean hasPlugin;
  private final int partitions;
  private final Path folder;

  /** Starts so many nodes. One node keeps a table in one partition, and so in its rows' order. */
  public LocalIgnite(boolean hasPlugin, int count) {
    // Ignite would otherwise ask a server of its makers for the latest version.
    System.setProperty("IGNITE_UPDATE_NOTIFIER", "false");
    System.setProperty("IGNITE_QUIET", "false");
    // A busy machine needs more than the default, 15 s, for the first plan.
    System.setProperty("IGNITE_CALCITE_PLANNER_TIMEOUT", "120000");
    System.setProperty("calcite.default.charset", "UTF-8");
    this.hasPlugin = hasPlugin;
    this.partitions = count == 1 ? 1 : 16 * count;
    try {
      folder = Files.createTempDirectory("rangefinder-ignite");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (int i = 0; i < count; i++) {
      join(configuration());
    }
  }

  /** The configuration of one more node. By default it would find others by multicast. */
  public IgniteConfiguration configuration() {
    IgniteConfiguration node =
        new IgniteConfiguration()
            .setIgniteInstanceName(UUID.randomUUID().toString())
            .setLocalHost("127.0.0.1")
            .setDiscoverySpi(new TcpDiscoverySpi().setIpFinder(addresses))
            .setConnectorConfiguration(null)
            .setClientConnectorConfiguration(null)
            .setWorkDirectory(folder.toString())
            .setGridLogger(new Slf4jLogger())
            .setFailureDetectionTimeout(60_000);
    node.setSqlConfiguration(
        new SqlConfiguration()
            .setQueryEnginesConfiguration(new CalciteQueryEngineConfiguration().setDefault(true)));
    if (hasPlugin) {
      node.setPluginProviders(new RangefinderPluginProvider());
    }
    return node;
  }

  /** Starts a node, which stops with the others. */
  public Ignite join(IgniteConfiguration configuration) {
    Ignite node = Ignition.start(configuration);
    nodes.add(node);
    return node;
  }

  /** The nodes. Statements run on the first. */
  public List<Ignite> nodes() {
    return List.copyOf(nodes);
  }

  @Override
  public String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  @Override
  public void load(String table, Rows rows) {
    List<Column> columns = rows.columns();
    QueryEntity entity = new QueryEntity(Long.class.getName(), table).setTableName(table);
    columns.forEach(
        column ->
            entity.addQueryField(column.name(), JavaValues.classOf(column.type()).getName(), null));
    Ignite node = nodes.get(0);
    node.createCache(
        new CacheConfiguration<>(table)
            .setSqlSchema("PUBLIC")
            .setSqlEscapeAll(true)
            .setAffinity(new RendezvousAffinityFunction(false, partitions))
            .setQueryEntities(List.of(entity)));
    try (IgniteDataStreamer<Long, Object> streamer = node.dataStreamer(table)) {
      streamer.keepBinary(true);
      long[] key = {0};
      for (int part = 0; part < rows.parts(); part++) {
        rows.scan(
            part,
            row -> {
              BinaryObjectBuilder value = node.binary().builder(table);
              for (int i = 0; i < row.length; i++) {
                if (row[i] != null) {
                  value.setField(
                      columns.get(i).name(), JavaValues.of(row[i], columns.get(i).type()));
                }
              }
              streamer.addData(key[0]++, value.build());
            });
      }
    }
  }

  @Override
  public void execute(String statement) {
    rows(statement);
  }

  @Override
  public void executeInPlugin(String statement) {
    RangefinderPlugin.of(nodes.get(0)).execute(statement);
  }

  /** Ignite's ANALYZE only starts the work. */
  @Override
  public void analyzeItself(Collection<String> tables) {
    Instant deadline = Instant.now().plus(LONGEST_ANALYSIS);
    tables.forEach(table -> execute("ANALYZE " + quoted(table)));
    for (String table : tables) {
      SqlFieldsQuery found =
          new SqlFieldsQuery("SELECT 1 FROM SYS.STATISTICS_LOCAL_DATA WHERE NAME = ?")
              .setArgs(table);
      while (nodes.stream().anyMatch(node -> cursor(node, found).getAll().isEmpty())) {
        checkState(Instant.now().isBefore(deadline), "Ignite has not analysed %s", table);
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(200));
      }
    }
  }

  @Override
  public String explain(String query) {
    return String.valueOf(rows("EXPLAIN PLAN FOR " + query).get(0).get(0)).strip();
  }

  @Override
  public List<List<?>> rows(String query) {
    return cursor(nodes.get(0), new SqlFieldsQuery(query)).getAll();
  }

  @Override
  public boolean run(String query, Duration cap) {
    SqlFieldsQuery capped =
        new SqlFieldsQuery(query).setTimeout((int) cap.toMillis(), TimeUnit.MILLISECONDS);
    try (FieldsQueryCursor<List<?>> rows = cursor(nodes.get(0), capped)) {
      rows.forEach(row -> {});
      return true;
    } catch (RuntimeException e) {
      if (Throwables.getCausalChain(e).stream()
          .anyMatch(QueryCancelledException.class::isInstance)) {
        return false;
      }
      throw e;
    }
  }

  /** Runs a query on a node. Ignite's public way needs some cache to run it through. */
  public static FieldsQueryCursor<List<?>> cursor(Ignite node, SqlFieldsQuery query) {
    return ((IgniteEx) node).context().query().querySqlFields(query, true);
  }

  @Override
  public void close() {
    Lists.reverse(nodes).forEach(Ignite::close);
    IgniteUtils.delete(folder);
  }
}
