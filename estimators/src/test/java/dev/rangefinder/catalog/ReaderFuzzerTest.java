package dev.rangefinder.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ReaderFuzzerTest {
  @Test
  void everySeedReachesTheEstimatesAndChangedOnesDoNoHarm() {
    Random random = new Random(1);
    for (byte[] seed : ReaderFuzzer.seeds()) {
      assertThat(ReaderFuzzer.isAccepted(seed)).isTrue();
      for (int i = 0; i < 10; i++) {
        byte[] changed = seed.clone();
        changed[1 + random.nextInt(Math.min(300, seed.length - 1))] = (byte) random.nextInt();
        ReaderFuzzer.fuzzerTestOneInput(changed);
      }
    }
  }
}
