package dev.rangefinder.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurveySampleTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 1000, 30_000})
  void keepsTheLowestTicketsHoweverItsPartsAreMerged(int size) {
    RowCodec codec = new RowCodec(List.of(new Column("ticket", ColumnType.INTEGER)));
    // Some tickets differ only in their last bits.
    Random random = new Random(size);
    long[] tickets =
        random.longs(10_000).flatMap(ticket -> LongStream.of(ticket | 1, ticket & ~1L)).toArray();
    for (boolean isShared : List.of(true, false)) {
      SurveySample whole = new SurveySample(codec, size, isShared);
      for (List<Long> part : Lists.partition(Longs.asList(tickets), 7_000)) {
        SurveySample fork = whole.fork();
        part.forEach(ticket -> fork.offer(ticket, new Object[] {ticket}));
        whole.merge(fork);
      }
      assertThat(whole.packedRows().stream().map(row -> codec.unpack(row, false)[0]).toList())
          .isEqualTo(Arrays.stream(tickets).sorted().limit(size).boxed().toList());
    }
  }
}
