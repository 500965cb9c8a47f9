/** Opens files as typed tables. Start at {@link dev.rangefinder.files.DataFiles}. */
@NullMarked
package dev.rangefinder.files;

import org.jspecify.annotations.NullMarked;
