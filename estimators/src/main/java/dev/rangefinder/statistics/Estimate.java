package dev.rangefinder.statistics;

/**
 * An estimated number of rows.
 *
 * @param rows the number, finite and not negative
 * @param source for people: what it was computed from, such as {@code clusters(geom)}
 */
public record Estimate(double rows, String source) {}
