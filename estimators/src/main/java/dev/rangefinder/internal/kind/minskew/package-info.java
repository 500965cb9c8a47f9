/** MinSkew, a histogram that cuts a grid in two again and again. */
@NullMarked
package dev.rangefinder.internal.kind.minskew;

import org.jspecify.annotations.NullMarked;
