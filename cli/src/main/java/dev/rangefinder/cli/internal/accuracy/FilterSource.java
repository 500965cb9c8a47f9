package dev.rangefinder.cli.internal.accuracy;

import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Draws filters on one column or place. */
interface FilterSource {
  /** Returns a filter round a row, so that several of them on one row do not exclude each other. */
  GeneratedFilter around(@Nullable Object[] row, Random random);
}
