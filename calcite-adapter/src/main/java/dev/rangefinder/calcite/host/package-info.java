/** What an engine that is built on Calcite tells the plugin about itself. */
@NullMarked
package dev.rangefinder.calcite.host;

import org.jspecify.annotations.NullMarked;
