/**
 * The plug-in interface: implement {@link dev.rangefinder.synopsis.SynopsisKind} and list it for
 * {@link java.util.ServiceLoader}.
 */
@NullMarked
package dev.rangefinder.synopsis;

import org.jspecify.annotations.NullMarked;
