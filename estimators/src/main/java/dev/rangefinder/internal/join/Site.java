package dev.rangefinder.internal.join;

import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;

/** One place of one filtered table. */
record Site(TableSummary table, Region filter, Place place) {}
