/** Recognises and reads single values as people write them: numbers, dates and geometries. */
@NullMarked
package dev.rangefinder.cli.internal.value;

import org.jspecify.annotations.NullMarked;
