/** Self-contained HTML pages of plans and statistics. They hold no script and load nothing. */
@NullMarked
package dev.rangefinder.cli.internal.page;

import org.jspecify.annotations.NullMarked;
