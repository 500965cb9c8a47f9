/** STHoles+ and its baseline, STHoles: trees of nested buckets that learn from query results. */
@NullMarked
package dev.rangefinder.internal.kind.stholes;

import org.jspecify.annotations.NullMarked;
