/** The skew-tolerant histogram: nested buckets round the hotspots of two or three dimensions. */
@NullMarked
package dev.rangefinder.internal.kind.sthistogram;

import org.jspecify.annotations.NullMarked;
