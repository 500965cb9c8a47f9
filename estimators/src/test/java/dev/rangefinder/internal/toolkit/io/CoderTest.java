package dev.rangefinder.internal.toolkit.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CoderTest {
  private static List<Long> codeAll(Coder coder, boolean knowsValues) {
    Random random = new Random(1);
    int[] contexts = new int[256];
    List<Long> coded = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      int value = knowsValues ? (int) (random.nextGaussian() * 3) : 0;
      coded.add((long) coder.signed(value, contexts, 0));
      coded.add((long) coder.symbol(value & 7, 3, contexts, 64));
      coded.add(coder.between((1L << 40) + value, 0, Long.MAX_VALUE, contexts, 128));
    }
    return coded;
  }

  @Test
  void whatIsWrittenIsReadBack() {
    Encoder encoder = new Encoder();
    List<Long> written = codeAll(encoder, true);
    ByteReader in = new ByteReader(encoder.finish());
    assertThat(codeAll(new Decoder(in), false)).isEqualTo(written);
    assertThat(written.get(2) - written.get(0)).isEqualTo(1L << 40);
    assertThat(in.remaining()).isZero();
  }

  @Test
  void skewedBitsCostLittleMoreThanTheirEntropy() {
    Encoder encoder = new Encoder();
    int[] context = new int[1];
    new Random(1).ints(80_000, 0, 20).forEach(draw -> encoder.bit(draw == 0, context, 0));
    assertThat(encoder.size()).isBetween(2700, 3050);
  }
}
