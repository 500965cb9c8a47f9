/** Recognises and reads single values as people write them: numbers, dates and geometries. */
@NullMarked
package dev.rangefinder.files.internal.value;

import org.jspecify.annotations.NullMarked;
