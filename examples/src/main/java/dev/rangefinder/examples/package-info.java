/**
 * Short programs, each showing one way to use the plugin. Their argument is the sample tables'
 * folder.
 */
@NullMarked
package dev.rangefinder.examples;

import org.jspecify.annotations.NullMarked;
