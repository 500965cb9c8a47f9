/** Bytes and bits, written compactly and read without trust. */
@NullMarked
package dev.rangefinder.internal.toolkit.io;

import org.jspecify.annotations.NullMarked;
