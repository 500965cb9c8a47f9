/** Bytes and bits, written compactly and read without trust. */
@NullMarked
package dev.rangefinder.internal.io;

import org.jspecify.annotations.NullMarked;
