package dev.rangefinder.calcite.internal.plan;

import org.apache.calcite.rel.RelNode;

/** A node that planning needs, and that has the estimates of another. */
public interface StandIn {
  /** The node whose estimates it has. */
  RelNode standsFor();
}
