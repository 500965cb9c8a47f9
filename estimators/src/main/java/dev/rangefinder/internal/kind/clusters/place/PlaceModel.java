package dev.rangefinder.internal.kind.clusters.place;

import com.google.common.collect.Iterables;
import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.RateSmoother;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * One place's cells, and how the group's other attributes vary over them.
 *
 * @param strengths for each attribute, the index of its {@link RateSmoother} strength
 */
record PlaceModel(
    Place place, Cells cells, List<Attribute> attributes, CellSample sample, byte[] strengths) {
  /**
   * Conditions are taken to be independent in a run of cells until about this many rows should have
   * met them all.
   */
  private static final double DEPENDENCE_STRENGTH = 10;

  /** The share of each cell's rows that lie in a region. */
  double[] shares(Region region) {
    List<Region> located = new ArrayList<>();
    List<Region> elsewhere = new ArrayList<>();
    double[] shares = filled(cells.size(), 1);
    for (Region part : region.conjuncts()) {
      if (Regions.isOn(place, part)) {
        located.add(part);
      } else if (Regions.allAtoms(part, atom -> !Regions.isOn(place, atom))) {
        elsewhere.add(part);
      } else {
        multiply(shares, combine(part, cells.size(), this::shares));
      }
    }
    multiply(shares, CellFilter.shares(cells, Regions.allOf(located)));
    return elsewhere.isEmpty() ? shares : multiply(shares, attributeShares(elsewhere));
  }

  /**
   * Sampled rows count as they are. For the others, each condition has its own smoothed rate; their
   * product is corrected by how much more often than that the sample meets them all.
   */
  private double[] attributeShares(List<Region> conditions) {
    double[] trials = byCell(filled(sample.size(), 1));
    double[] joint = filled(sample.size(), 1);
    double[] product = filled(cells.size(), 1);
    double[] least = filled(cells.size(), 1);
    double unsampled = 1;
    int factors = 0;
    for (Region condition : conditions) {
      if (Regions.allAtoms(condition, atom -> sample.codes()[attributeOf(atom)].length == 0)) {
        unsampled *= overall(condition);
      } else {
        double[] hits = hits(condition);
        double[] rates = rates(condition, byCell(hits), trials);
        multiply(joint, hits);
        multiply(product, rates);
        Arrays.setAll(least, cell -> Math.min(least[cell], rates[cell]));
        factors++;
      }
    }
    double[] hits = byCell(joint);
    if (factors > 1) {
      multiply(
          product,
          RateSmoother.rates(hits, multiply(trials.clone(), product), DEPENDENCE_STRENGTH, 1));
    }
    for (int cell = 0; cell < product.length; cell++) {
      double rows = cells.rows(cell);
      double rate = Math.min(product[cell], least[cell]);
      product[cell] =
          rows == 0 ? 0 : unsampled * (hits[cell] + (rows - trials[cell]) * rate) / rows;
    }
    return product;
  }

  /**
   * The rate at which each cell's unsampled rows pass, scaled so that the table's total is its
   * histogram's.
   */
  private double[] rates(Region condition, double[] hits, double[] trials) {
    double strength =
        condition
            .atoms()
            .mapToDouble(atom -> RateSmoother.strength(strengths[attributeOf(atom)]))
            .min()
            .orElse(1);
    double overall = overall(condition);
    double[] rates = RateSmoother.rates(hits, trials, strength, overall);
    double missingRows = overall * cells.totalRows();
    double expected = 0;
    for (int cell = 0; cell < rates.length; cell++) {
      missingRows -= hits[cell];
      expected += (cells.rows(cell) - trials[cell]) * rates[cell];
    }
    if (soleAttribute(condition) >= 0 && missingRows > 0 && expected > 0) {
      // Scaling the odds keeps a rate within 0 and 1.
      double ratio = missingRows / expected;
      Arrays.setAll(rates, cell -> ratio * rates[cell] / (1 + (ratio - 1) * rates[cell]));
    }
    return rates;
  }

  /** The share of the whole table that passes a condition on attributes. */
  double overall(Region condition) {
    int sole = soleAttribute(condition);
    if (sole < 0) {
      return combine(condition, 1, part -> new double[] {overall(part)})[0];
    }
    Attribute attribute = attributes.get(sole);
    return Math.min(
        1, Arrays.stream(multiply(attribute.passing(condition), attribute.shares())).sum());
  }

  /**
   * The chance that each sampled row passes, which is a fraction where a condition cuts through its
   * code.
   */
  private double[] hits(Region condition) {
    int sole = soleAttribute(condition);
    if (sole < 0) {
      return combine(condition, sample.size(), this::hits);
    }
    byte[] codes = sample.codes()[sole];
    if (codes.length == 0) {
      return filled(sample.size(), overall(condition));
    }
    double[] passing = attributes.get(sole).passing(condition);
    double[] hits = new double[codes.length];
    for (int row = 0; row < hits.length; row++) {
      hits[row] = passing[codes[row] & 0xFF];
    }
    return hits;
  }

  private int soleAttribute(Region condition) {
    int[] tested = condition.atoms().mapToInt(this::attributeOf).distinct().toArray();
    return tested.length == 1 ? tested[0] : -1;
  }

  private int attributeOf(Region atom) {
    return Iterables.indexOf(attributes, attribute -> attribute.isTestedBy(atom));
  }

  private double[] byCell(double[] byRow) {
    return sample.byCell(byRow, cells.size());
  }

  /** Applies an AND, OR or NOT to its parts' chances, as if they were independent. */
  static double[] combine(Region region, int size, Function<Region, double[]> chances) {
    boolean isOr = region instanceof Region.Or;
    double[] all = filled(size, 1);
    for (Region part : Regions.parts(region)) {
      multiply(all, isOr ? complement(chances.apply(part)) : chances.apply(part));
    }
    return region instanceof Region.And ? all : complement(all);
  }

  private static double[] complement(double[] values) {
    Arrays.setAll(values, i -> 1 - values[i]);
    return values;
  }

  private static double[] multiply(double[] values, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
    return values;
  }

  private static double[] filled(int size, double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }
}
