package dev.rangefinder.internal.summary;

import dev.rangefinder.table.Place;

/** Two numeric columns that repeat the coordinates of a column of points. */
public record PointAlias(Place.Coordinates coordinates, Place.Shape points) {}
