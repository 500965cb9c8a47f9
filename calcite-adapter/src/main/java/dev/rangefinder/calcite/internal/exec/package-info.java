/** Enumerable operators for spatial joins and filters, and the rules that choose them. */
@NullMarked
package dev.rangefinder.calcite.internal.exec;

import org.jspecify.annotations.NullMarked;
