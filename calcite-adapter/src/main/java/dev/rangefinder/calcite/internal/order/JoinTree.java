package dev.rangefinder.calcite.internal.order;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.ImmutableIntList;

/**
 * One way to join some of a block's inputs.
 *
 * @param inputs a bit for each input that it joins
 * @param fields the block's number for each field of the node
 * @param cost the rows that its joins put out, and the pairs that they test and reject
 */
record JoinTree(long inputs, RelNode node, ImmutableIntList fields, double rows, double cost) {}
