package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.key.ScaledMeasure;
import java.util.List;
import org.apache.calcite.rex.RexNode;

/**
 * What the consumer of a join wants of it: the nearest pairs in each partition of them.
 *
 * @param distance between operands over the join's fields
 * @param partition the expressions that tell the partitions apart
 * @param count how many pairs of each are wanted; it reads no field
 * @param keepsTies whether those as near as the last are wanted too
 */
public record Nearest(
    ScaledMeasure distance,
    List<RexNode> partition,
    RexNode count,
    boolean keepsTies,
    boolean nullsFirst) {}
