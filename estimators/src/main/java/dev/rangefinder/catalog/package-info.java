/** Where statistics are kept, by the name of their table. */
@NullMarked
package dev.rangefinder.catalog;

import org.jspecify.annotations.NullMarked;
