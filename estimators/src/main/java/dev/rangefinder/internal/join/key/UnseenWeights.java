package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.summary.TableSummary;
import java.util.Arrays;

/** For how many of a table's rows that are not in the sample each sampled row stands. */
final class UnseenWeights {
  final double[] weights;

  /** Their sum, which is the number of unseen rows. */
  final double count;

  /** The weight of the sampled row that stands for an unseen row, on average over those. */
  final double typicalWeight;

  private UnseenWeights(double[] relative, long tableRows) {
    double relativeSum = Arrays.stream(relative).sum();
    double unseen = relativeSum > 0 ? (double) tableRows - relative.length : 0;
    count = unseen;
    weights =
        Arrays.stream(relative).map(each -> unseen > 0 ? each * unseen / relativeSum : 0).toArray();
    typicalWeight = unseen > 0 ? Arrays.stream(weights).map(each -> each * each).sum() / unseen : 1;
  }

  /** No filter changes them, so they are kept with the sample. */
  static UnseenWeights of(TableSummary table) {
    return table
        .sample()
        .cached(
            UnseenWeights.class,
            () -> new UnseenWeights(table.sample().unseenWeights(), table.base().rowCount()));
  }
}
