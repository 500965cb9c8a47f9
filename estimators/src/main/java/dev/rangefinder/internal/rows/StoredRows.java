package dev.rangefinder.internal.rows;

import java.util.List;

/** What statistics keep of single rows: the row sample with its links, and the maps of names. */
public record StoredRows(RowSample sample, List<NameMap> names) {
  /** Nothing, as in format 1. */
  public static final StoredRows NONE = new StoredRows(RowSample.NONE, List.of());
}
