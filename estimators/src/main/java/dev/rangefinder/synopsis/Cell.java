package dev.rangefinder.synopsis;

import org.locationtech.jts.geom.Envelope;

/**
 * Rows whose bounding boxes have their centres spread evenly over a rectangle.
 *
 * @param centres the rectangle, which may have no area
 * @param rows how many rows, not negative
 * @param width the mean width of their boxes
 * @param height the mean height of their boxes
 */
public record Cell(Envelope centres, double rows, double width, double height) {}
