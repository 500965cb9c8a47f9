package dev.rangefinder.catalog;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A catalog on the heap. */
final class MemoryCatalog implements StatisticsCatalog {
  private final Map<List<String>, CatalogEntry> entries = new ConcurrentHashMap<>();

  @Override
  public Optional<CatalogEntry> get(List<String> table) {
    return Optional.ofNullable(entries.get(table));
  }

  @Override
  public void put(CatalogEntry entry) {
    entries.put(entry.table(), entry);
  }

  @Override
  public boolean replace(CatalogEntry expected, CatalogEntry next) {
    return entries.replace(expected.table(), expected, next);
  }

  @Override
  public boolean remove(List<String> table) {
    return entries.remove(table) != null;
  }

  @Override
  public List<CatalogEntry> entries() {
    return List.copyOf(entries.values());
  }
}
