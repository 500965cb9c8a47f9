package dev.rangefinder.calcite.comparison;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Seeded choices. */
final class Dice {
  private final Random random;

  /** Neighbouring seeds start {@link Random} alike, so they are scrambled. */
  Dice(long seed, Backend backend) {
    random =
        new Random(new SplittableRandom(seed ^ (long) backend.name().hashCode() << 32).nextLong());
  }

  /** A way to make something, which is chosen in proportion to its weight. */
  record Option<T>(int weight, Supplier<T> maker) {}

  static <T> Option<T> option(int weight, Supplier<T> maker) {
    return new Option<>(weight, maker);
  }

  @SafeVarargs
  final <T> T choose(Option<T>... options) {
    return choose(List.of(options));
  }

  <T> T choose(List<Option<T>> options) {
    int left = random.nextInt(options.stream().mapToInt(Option::weight).sum());
    for (Option<T> option : options) {
      left -= option.weight();
      if (left < 0) {
        return option.maker().get();
      }
    }
    throw new AssertionError();
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  String pick(String... choices) {
    return pick(List.of(choices));
  }

  boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  /** Includes both ends. */
  int between(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  Random random() {
    return random;
  }
}
