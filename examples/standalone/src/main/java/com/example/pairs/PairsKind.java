package com.example.pairs;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.util.List;

/** Counts the combinations of two text columns that go together, such as country and currency. */
public final class PairsKind implements SynopsisKind {
  @Override
  public String name() {
    return "pairs";
  }

  @Override
  public String covers() {
    return "two text columns";
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    List<Integer> texts =
        offered.columns().stream().filter(i -> table.get(i).type() == ColumnType.TEXT).toList();
    return Lists.partition(texts, 2).stream()
        .filter(columns -> columns.size() == 2)
        .map(columns -> new ColumnGroup(List.of(), columns))
        .toList();
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    List<Integer> columns = context.group().columns();
    Multiset<List<String>> pairs = HashMultiset.create();
    for (Object[] row : context.sample()) {
      if (row[columns.get(0)] instanceof String first
          && row[columns.get(1)] instanceof String second) {
        pairs.add(List.of(first, second));
      }
    }
    Pairs synopsis = new Pairs(context, context.sample().size(), pairs);
    if (synopsis.toBytes().length > context.budget()) {
      throw new IllegalArgumentException("there are too many pairs; give a larger budget");
    }
    return () -> synopsis;
  }

  @Override
  public Synopsis read(byte[] bytes, SynopsisContext context) {
    return Pairs.fromBytes(bytes, context);
  }
}
