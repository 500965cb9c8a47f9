/**
 * Corrects a table's estimates from what executed queries returned, whatever its synopses are.
 * {@link dev.rangefinder.internal.feedback.Corrections} tells how.
 */
@NullMarked
package dev.rangefinder.internal.feedback;

import org.jspecify.annotations.NullMarked;
