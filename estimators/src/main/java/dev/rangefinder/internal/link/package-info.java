/**
 * Finds the joins between tables that are analysed together, and counts their sampled rows'
 * partners.
 */
@NullMarked
package dev.rangefinder.internal.link;

import org.jspecify.annotations.NullMarked;
