package dev.rangefinder.internal.filter;

import java.util.Locale;

/**
 * How many of some sampled rows passed a condition, and what that says of all the rows.
 *
 * @param trials the sampled rows that were tried
 * @param population the rows that they were drawn from
 */
public record Hits(double hits, double trials, double population) {
  /** A model that takes conditions to be independent yields to a deviance past this. */
  public static final double WEAK_MODEL = 1;

  /** A synopsis that covers a condition is seldom wrong, so it yields only past this. */
  public static final double STRONG_MODEL = 8;

  /** Rare conditions outnumber common ones, so a hit or two are more often luck than not. */
  private static final double LUCK = 0.3;

  /** With fewer hits than this, an estimate may well be off by half. */
  private static final int FEW = 5;

  /** The share of the population that passes, by the sample alone. */
  public double share() {
    if (trials >= population) {
      return trials > 0 ? hits / trials : 0;
    }
    double unseenPerTrial = (population - trials) / Math.max(1, trials);
    // With no hit, this is as many times too high for one row as too low for the most that may
    // hide.
    double unseen =
        hits > 0
            ? unseenPerTrial * hits * hits / (hits + LUCK)
            : Math.min(unseenPerTrial / 2, Math.sqrt(unseenPerTrial));
    return Math.min(1, (hits + unseen) / population);
  }

  /**
   * Returns a model's share, moved towards the sample's as far as chance cannot explain their
   * difference. This is the James-Stein estimator, with the Poisson deviance for the squared error.
   */
  public double correct(double modelShare, double trust) {
    if (trials <= 0) {
      return modelShare;
    } else if (trials >= population || (modelShare <= 0 && hits > 0)) {
      return share();
    } else if (modelShare <= 0) {
      return 0;
    }
    double weight = weightOfHits(hits, modelShare * trials, trust * (1 - trials / population));
    double sampled = hits > 0 ? share() : Math.min(modelShare, share());
    return Math.max(
        hits / population, Math.pow(sampled, weight) * Math.pow(modelShare, 1 - weight));
  }

  /** How far, from 0 to 1, to believe some hits over the number that a model expects. */
  public static double weightOfHits(double hits, double expected, double trust) {
    double deviance = 2 * ((hits > 0 ? hits * Math.log(hits / expected) : 0) - hits + expected);
    return deviance > trust ? 1 - trust / deviance : 0;
  }

  /** For people: names a sample of so many rows, and warns if these hits are too few. */
  public String describe(int sampledRows) {
    long count = Math.round(hits);
    String warning =
        trials >= population || count >= FEW
            ? ""
            : count == 0 ? ", no hit" : count == 1 ? ", 1 hit" : ", " + count + " hits";
    return nameOf(sampledRows, warning);
  }

  /** For people: names a sample of so many rows, with a remark on it. */
  public static String nameOf(int sampledRows, String warning) {
    return String.format(Locale.ROOT, "sample(%,d rows%s)", sampledRows, warning);
  }
}
