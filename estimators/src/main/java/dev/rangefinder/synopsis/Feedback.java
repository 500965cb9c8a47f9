package dev.rangefinder.synopsis;

import dev.rangefinder.region.Region;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a filter returned when it ran to its end.
 *
 * @param region the filter
 * @param rowCount how many rows it returned
 * @param sample those rows, or a uniform sample of them, each with all the table's columns
 */
public record Feedback(Region region, double rowCount, List<@Nullable Object[]> sample) {}
