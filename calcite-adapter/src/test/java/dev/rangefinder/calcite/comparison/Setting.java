package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

/**
 * How the plugin is set up for a statement.
 *
 * @param property a further connection property, or the empty string
 */
record Setting(boolean isAnalysed, String property) {
  static Setting draw(Dice dice) {
    return new Setting(
        !dice.oneIn(4),
        dice.choose(
            option(16, () -> ""),
            option(1, () -> "estimatesOnly=true"),
            option(2, () -> "joinMemory=1k")));
  }

  @Override
  public String toString() {
    return ((isAnalysed ? "analysed " : "no statistics ") + property).strip();
  }
}
