/** The MW histogram: MinSkew's buckets, each with a Haar wavelet of its cells. */
@NullMarked
package dev.rangefinder.internal.kind.mw;

import org.jspecify.annotations.NullMarked;
