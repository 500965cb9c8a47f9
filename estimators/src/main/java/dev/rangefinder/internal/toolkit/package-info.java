/**
 * What the kinds of synopsis share with each other and with the core. It is written against the
 * public interface alone, so it lets a built-in kind do nothing that a third party's cannot.
 */
@NullMarked
package dev.rangefinder.internal.toolkit;

import org.jspecify.annotations.NullMarked;
