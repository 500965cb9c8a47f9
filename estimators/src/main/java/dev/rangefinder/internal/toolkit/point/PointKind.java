package dev.rangefinder.internal.toolkit.point;

import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.internal.toolkit.space.SpaceKind;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.table.Column;
import java.util.List;

/** A kind that stores sampled rows. Dimensions cost it bytes but no accuracy, so it takes all. */
public abstract class PointKind extends SpaceKind {
  /** The most rows to keep; 0 for as many as fit. */
  protected static final Setting<Integer> ROWS = Setting.integer("rows", 0, 0, 1_000_000);

  private static final int MAX_DIMENSIONS = 128;

  protected PointKind(String name) {
    super(name, 1, MAX_DIMENSIONS);
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    List<ColumnGroup> all = Space.numericGroup(offered, table);
    return all.stream().allMatch(group -> canCover(group, table))
        ? all
        : super.choose(offered, table);
  }
}
