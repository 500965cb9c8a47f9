package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;

/** Spaces for testing an algorithm by itself. */
public final class TestSpaces {
  private TestSpaces() {}

  /** The place {@link Tables#PLACE}, with the unit square for its core. */
  public static Space square() {
    Rows corners = Tables.geometries(2, (i, random) -> Tables.point(i, i));
    TableSummary summary = TableSummary.of(Analyzer.create().kind("sample").analyze(corners));
    GroupSynopsis member = summary.groupSynopses().get(0);
    return Space.read(
        new ByteReader(member.synopsis().toBytes()), summary.base().contextOf(member.group()));
  }
}
