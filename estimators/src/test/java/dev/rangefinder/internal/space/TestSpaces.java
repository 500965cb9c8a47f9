package dev.rangefinder.internal.space;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.summary.Member;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;

/** Spaces for testing an algorithm by itself. */
public final class TestSpaces {
  private TestSpaces() {}

  /** The place {@link Tables#PLACE}, with the unit square for its core. */
  public static Space square() {
    Rows corners = Tables.geometries(2, (i, random) -> Tables.point(i, i));
    TableSummary summary = TableSummary.of(Analyzer.create().kind("sample").analyze(corners));
    Member member = summary.members().get(0);
    return Space.read(
        new ByteReader(member.synopsis().toBytes()), summary.frame().contextOf(member.group()));
  }
}
