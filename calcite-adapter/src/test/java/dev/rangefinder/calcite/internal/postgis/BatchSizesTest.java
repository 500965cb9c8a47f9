package dev.rangefinder.calcite.internal.postgis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;

class BatchSizesTest {
  private static final long MEGABYTE = 1 << 20;

  @Test
  void fetchesSmallRowsInFewBatches() {
    assertThat(batchBytes(false, 100_000, row -> 0)).hasSizeLessThan(40);
    assertThat(batchBytes(true, 100_000, row -> 50)).hasSizeLessThan(400);
  }

  @Test
  void fetchesLargeRowsInSmallBatches() {
    assertThat(batchBytes(true, 3_000, row -> MEGABYTE / 4))
        .allMatch(bytes -> bytes <= 4 * MEGABYTE);
  }

  @Test
  void isSurprisedOnlyOnceWhenLargeRowsFollowSmallOnes() {
    assertThat(batchBytes(true, 20_000, row -> row < 10_000 ? 50 : MEGABYTE / 4))
        .allMatch(bytes -> bytes <= 64 * MEGABYTE)
        .filteredOn(bytes -> bytes > 4 * MEGABYTE)
        .hasSize(1);
  }

  @Test
  void speedsUpAgainAfterOneHugeRow() {
    assertThat(batchBytes(true, 100_000, row -> row == 0 ? 50 * MEGABYTE : 50))
        .hasSizeLessThan(420);
  }

  private static List<Long> batchBytes(boolean isUnbounded, int rows, IntToLongFunction rowBytes) {
    BatchSizes sizes = new BatchSizes(isUnbounded);
    List<Long> batches = new ArrayList<>();
    long bytes = 0;
    for (int row = 0; row < rows; row++) {
      bytes += rowBytes.applyAsLong(row);
      if (sizes.endsBatch(rowBytes.applyAsLong(row))) {
        sizes.next();
        batches.add(bytes);
        bytes = 0;
      }
    }
    return batches;
  }
}
