/** Trees of nested buckets, in which each child is a hole in its parent. */
@NullMarked
package dev.rangefinder.internal.toolkit.bucket;

import org.jspecify.annotations.NullMarked;
