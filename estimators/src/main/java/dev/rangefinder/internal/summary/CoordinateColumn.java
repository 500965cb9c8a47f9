package dev.rangefinder.internal.summary;

/**
 * What a numeric column holds, if it repeats a coordinate of a place.
 *
 * @param isX whether that is an x or a y
 * @param isLeast with {@code isGreatest}, which sides of the row's box it is. A point's coordinate
 *     is both, and a value between the sides is neither.
 */
public record CoordinateColumn(boolean isX, boolean isLeast, boolean isGreatest) {}
