/** Keeps statistics where every node finds them. */
@NullMarked
package dev.rangefinder.ignite.internal.storage;

import org.jspecify.annotations.NullMarked;
