package com.example.pairs;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisContext;
import java.util.List;
import java.util.OptionalDouble;

/** How often each pair of values occurs in a sample of the rows. */
final class Pairs implements Synopsis {
  private final List<Integer> columns;
  private final long rowCount;
  private final int sampled;
  private final Multiset<List<String>> pairs;

  Pairs(SynopsisContext context, int sampled, Multiset<List<String>> pairs) {
    this.columns = context.group().columns();
    this.rowCount = context.rowCount();
    this.sampled = sampled;
    this.pairs = pairs;
  }

  @Override
  public OptionalDouble estimate(Region region) {
    List<Region> conditions = region instanceof Region.And and ? and.parts() : List.of(region);
    if (sampled == 0 || !conditions.stream().allMatch(Region.Texts.class::isInstance)) {
      return OptionalDouble.empty();
    }
    int matches =
        pairs.entrySet().stream()
            .filter(pair -> conditions.stream().allMatch(c -> holds(c, pair.getElement())))
            .mapToInt(Multiset.Entry::getCount)
            .sum();
    return OptionalDouble.of((double) rowCount * matches / sampled);
  }

  private boolean holds(Region condition, List<String> pair) {
    Region.Texts texts = (Region.Texts) condition;
    return texts.ranges().contains(pair.get(columns.indexOf(texts.column())));
  }

  @Override
  public byte[] toBytes() {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.writeInt(sampled);
    out.writeInt(pairs.entrySet().size());
    for (Multiset.Entry<List<String>> pair : pairs.entrySet()) {
      pair.getElement().forEach(out::writeUTF);
      out.writeInt(pair.getCount());
    }
    return out.toByteArray();
  }

  static Pairs fromBytes(byte[] bytes, SynopsisContext context) {
    ByteArrayDataInput in = ByteStreams.newDataInput(bytes);
    Multiset<List<String>> pairs = HashMultiset.create();
    try {
      int sampled = in.readInt();
      for (int left = in.readInt(); left > 0; left--) {
        pairs.add(List.of(in.readUTF(), in.readUTF()), in.readInt());
      }
      return new Pairs(context, sampled, pairs);
    } catch (IllegalStateException e) {
      throw new IllegalArgumentException("the pairs are cut off", e);
    }
  }
}
