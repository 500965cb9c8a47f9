package dev.rangefinder.ignite.internal.storage;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.ignite.internal.analysis.IgniteTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.ignite.IgniteCheckedException;
import org.apache.ignite.IgniteException;
import org.apache.ignite.internal.GridKernalContext;
import org.apache.ignite.internal.processors.metastorage.DistributedMetaStorage;
import org.apache.ignite.internal.processors.query.GridQueryTypeDescriptor;
import org.apache.ignite.internal.processors.query.schema.AbstractSchemaChangeListener;
import org.jspecify.annotations.Nullable;

/**
 * Statistics in the cluster's metastorage, of which every node has a copy. It reaches nodes that
 * join later, and is on disk if the cluster's data is.
 */
public final class ClusterCatalog implements StatisticsCatalog {
  private static final String PREFIX = "rangefinder.statistics.";

  /** An entry travels around the ring of nodes in one message, which holds up all others. */
  private static final int MOST_BYTES = 4 << 20;

  private final GridKernalContext node;
  private final Map<String, Decoded> decoded = new ConcurrentHashMap<>();

  private record Decoded(byte[] bytes, Optional<CatalogEntry> entry) {}

  @FunctionalInterface
  private interface Access<T> {
    T apply(DistributedMetaStorage storage) throws IgniteCheckedException;
  }

  /** Takes a node, which need not have started. */
  public ClusterCatalog(GridKernalContext node) {
    this.node = node;
  }

  /** Runs an action on this node whenever any node changes statistics. */
  public void onChange(Runnable action) {
    node.distributedMetastorage()
        .listen(
            key -> key.startsWith(PREFIX),
            (key, before, after) -> {
              decoded.remove(key);
              action.run();
            });
  }

  /**
   * Drops statistics with their table, so that a new table of that name does not get them. Call it
   * before the node starts.
   */
  public void followDroppedTables() {
    node.internalSubscriptionProcessor()
        .registerSchemaChangeListener(
            new AbstractSchemaChangeListener() {
              @Override
              public void onSqlTypeDropped(
                  String schema, GridQueryTypeDescriptor table, boolean isDestroyed) {
                List<String> name = IgniteTables.nameOf(table);
                if (isDestroyed && !node.clientNode() && contains(name)) {
                  // The thread that drops a table must not wait for other nodes.
                  access(storage -> storage.removeAsync(keyOf(name)));
                }
              }
            });
  }

  /** Whether anything is stored for a table. */
  public boolean contains(List<String> table) {
    return read(keyOf(table)) != null;
  }

  @Override
  public Optional<CatalogEntry> get(List<String> table) {
    String key = keyOf(table);
    byte[] bytes = read(key);
    return bytes == null ? Optional.empty() : decode(key, bytes);
  }

  @Override
  public void put(CatalogEntry entry) {
    byte[] bytes = encode(entry);
    access(storage -> storage.writeAsync(keyOf(entry.table()), bytes).get());
  }

  @Override
  public boolean replace(CatalogEntry expected, CatalogEntry next) {
    String key = keyOf(expected.table());
    byte[] bytes = read(key);
    return bytes != null
        && decode(key, bytes).equals(Optional.of(expected))
        && access(storage -> storage.compareAndSet(key, bytes, encode(next)));
  }

  @Override
  public boolean remove(List<String> table) {
    boolean wasThere = contains(table);
    access(storage -> storage.removeAsync(keyOf(table)).get());
    return wasThere;
  }

  @Override
  public List<CatalogEntry> entries() {
    return access(
        storage -> {
          List<CatalogEntry> all = new ArrayList<>();
          storage.iterate(PREFIX, (key, bytes) -> decode(key, (byte[]) bytes).ifPresent(all::add));
          return all;
        });
  }

  private static String keyOf(List<String> table) {
    return table.stream()
        .map(part -> '"' + part.replace("\"", "\"\"") + '"')
        .collect(joining(".", PREFIX, ""));
  }

  private byte @Nullable [] read(String key) {
    return access(storage -> storage.<byte[]>read(key));
  }

  private static byte[] encode(CatalogEntry entry) {
    byte[] bytes = entry.toBytes();
    checkArgument(
        bytes.length <= MOST_BYTES,
        "the statistics of %s take %s bytes, and Ignite is given at most 4 MB; lower the budget",
        String.join(".", entry.table()),
        bytes.length);
    return bytes;
  }

  /** The planner's caches know statistics by their object, so the same bytes give the same one. */
  private Optional<CatalogEntry> decode(String key, byte[] bytes) {
    Decoded known = decoded.get(key);
    if (known == null || !Arrays.equals(known.bytes, bytes)) {
      try {
        known = new Decoded(bytes, Optional.of(CatalogEntry.fromBytes(bytes)));
      } catch (IllegalArgumentException e) {
        node.log(ClusterCatalog.class).warning("Planning without " + key + ": " + e.getMessage());
        known = new Decoded(bytes, Optional.empty());
      }
      decoded.put(key, known);
    }
    return known.entry;
  }

  private <T> T access(Access<T> action) {
    try {
      return action.apply(node.distributedMetastorage());
    } catch (IgniteCheckedException e) {
      throw new IgniteException("the cluster's statistics cannot be reached", e);
    }
  }
}
