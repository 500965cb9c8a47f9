package dev.rangefinder.calcite.comparison;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills the templates of the {@link Grammar}. */
final class Templates {
  private static final Pattern SLOT = Pattern.compile("\\{([^{}]*)}");

  private final Dice dice;
  private final boolean hasCollections;

  Templates(Dice dice, boolean hasCollections) {
    this.dice = dice;
    this.hasCollections = hasCollections;
  }

  /** A condition between two sides, which are named in either order. */
  String link(Scope one, Scope other) {
    return dice.oneIn(2) ? fill("{link}", one, other) : fill("{link}", other, one);
  }

  String fill(String template, Scope x) {
    return fill(template, x, x);
  }

  String fill(String template, Scope x, Scope y) {
    Optional<String> filled;
    do {
      filled = tryToFill(template, x, y);
    } while (filled.isEmpty());
    return filled.get();
  }

  /** Gives nothing if a form is drawn that needs a stored table where there is none. */
  private Optional<String> tryToFill(String template, Scope x, Scope y) {
    Optional<Scope> table = template.contains("{t.") ? x.oneTable(dice) : Optional.empty();
    StringBuilder sql = new StringBuilder();
    Matcher slots = SLOT.matcher(template);
    while (slots.find()) {
      String slot = slots.group(1);
      Optional<String> part;
      if (slot.contains("|")) {
        part = Optional.of(dice.pick(slot.split("\\|", -1)));
      } else if (slot.contains(".")) {
        Kind kind = Kind.valueOf(slot.substring(2).toUpperCase(Locale.ROOT));
        Optional<Scope> side =
            slot.startsWith("t") ? table : Optional.of(slot.startsWith("x") ? x : y);
        part = side.map(scope -> scope.draw(kind, dice));
      } else {
        String rule = hasCollections && slot.equals("noCollections") ? "anyShapes" : slot;
        part = tryToFill(dice.choose(Grammar.forms(rule)), x, y);
      }
      if (part.isEmpty()) {
        return part;
      }
      slots.appendReplacement(sql, Matcher.quoteReplacement(part.get()));
    }
    return Optional.of(slots.appendTail(sql).toString());
  }
}
