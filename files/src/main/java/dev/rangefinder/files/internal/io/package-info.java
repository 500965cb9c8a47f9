/** What all formats share: the names of files, and the wording of their faults. */
@NullMarked
package dev.rangefinder.files.internal.io;

import org.jspecify.annotations.NullMarked;
