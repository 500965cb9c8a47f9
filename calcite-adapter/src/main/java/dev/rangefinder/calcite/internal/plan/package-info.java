/** What all steps of planning share: walks over plans, and the rule for what may move. */
@NullMarked
package dev.rangefinder.calcite.internal.plan;

import org.jspecify.annotations.NullMarked;
