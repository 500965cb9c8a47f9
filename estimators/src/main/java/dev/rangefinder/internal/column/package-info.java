/** Each column by itself: its histogram, and the line on which its values are placed. */
@NullMarked
package dev.rangefinder.internal.column;

import org.jspecify.annotations.NullMarked;
