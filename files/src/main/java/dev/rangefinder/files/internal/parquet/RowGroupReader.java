package dev.rangefinder.files.internal.parquet;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.files.table.StoredFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/**
 * Puts the values of fields together from the leaves of one row group, as in "Dremel: Interactive
 * Analysis of Web-Scale Datasets". A list becomes a {@link List}, and a struct or map a {@link
 * Map}. Only the leaves of the fields that are asked for are read.
 */
final class RowGroupReader {
  private static final PrimitiveConverter NO_CONVERTER = new PrimitiveConverter() {};

  private final StoredFile.Handle file;
  private final List<Chunk> chunks;
  private final ColumnReader[] leaves;
  private final long[] unread;
  private final Codecs codecs = new Codecs();

  /** Gives a field's value in each row in turn. */
  interface FieldReader {
    @Nullable Object next();
  }

  /** Says how the values of a leaf are to be read. */
  interface LeafReading extends Function<SchemaNode, Function<ColumnReader, ?>> {}

  RowGroupReader(StoredFile.Handle file, List<Chunk> chunks) {
    this.file = file;
    this.chunks = chunks;
    this.leaves = new ColumnReader[chunks.size()];
    this.unread = chunks.stream().mapToLong(Chunk::values).toArray();
  }

  FieldReader open(SchemaNode field, LeafReading reading) {
    FieldReader present = openPresent(field, reading);
    return field.isRepeated() ? repeated(field, present) : optional(field, present);
  }

  private FieldReader optional(SchemaNode field, FieldReader present) {
    ColumnReader first = leaves[field.firstLeaf()];
    return () -> {
      if (first.getCurrentDefinitionLevel() >= field.definition()) {
        return present.next();
      }
      advance(field);
      return null;
    };
  }

  private FieldReader repeated(SchemaNode field, FieldReader element) {
    ColumnReader first = leaves[field.firstLeaf()];
    return () -> {
      List<@Nullable Object> elements = new ArrayList<>();
      if (first.getCurrentDefinitionLevel() < field.definition()) {
        advance(field);
        return elements;
      }
      do {
        elements.add(element.next());
      } while (first.getCurrentRepetitionLevel() == field.repetition());
      return elements;
    };
  }

  /** Reads one instance of a field that is known to be there. */
  private FieldReader openPresent(SchemaNode field, LeafReading reading) {
    if (field.isLeaf()) {
      ColumnReader leaf = openLeaf(field);
      Function<ColumnReader, ?> read = reading.apply(field);
      return () -> {
        Object value = read.apply(leaf);
        advance(field);
        return value;
      };
    }
    return field.isCollection() ? openCollection(field, reading) : openStruct(field, reading);
  }

  private FieldReader openStruct(SchemaNode field, LeafReading reading) {
    List<FieldReader> members =
        field.children().stream().map(child -> open(child, reading)).toList();
    return () -> {
      Map<String, @Nullable Object> struct = new LinkedHashMap<>();
      for (int i = 0; i < members.size(); i++) {
        struct.put(field.children().get(i).name(), members.get(i).next());
      }
      return struct;
    };
  }

  private FieldReader openCollection(SchemaNode field, LeafReading reading) {
    SchemaNode entry = field.children().get(0);
    if (field.isMap()) {
      FieldReader key = open(entry.children().get(0), reading);
      FieldReader value = open(entry.children().get(1), reading);
      FieldReader entries = repeated(entry, () -> new Object[] {key.next(), value.next()});
      return () -> mapOf((List<?>) requireNonNull(entries.next()));
    }
    // Early writers repeat the element itself, under these names if it is a struct of one.
    boolean wrapsElement =
        entry.children().size() == 1
            && !entry.name().equals("array")
            && !entry.name().endsWith("_tuple");
    return wrapsElement
        ? repeated(entry, open(entry.children().get(0), reading))
        : open(entry, reading);
  }

  private static Map<String, Object> mapOf(List<?> entries) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (Object entry : entries) {
      map.put(String.valueOf(((Object[]) entry)[0]), ((Object[]) entry)[1]);
    }
    return map;
  }

  private ColumnReader openLeaf(SchemaNode leaf) {
    Type stored = leaf.element().getType();
    PrimitiveTypeName name =
        stored == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(stored.name());
    ColumnDescriptor column =
        new ColumnDescriptor(
            new String[] {leaf.name()},
            new PrimitiveType(
                Repetition.OPTIONAL, name, leaf.element().getType_length(), leaf.name()),
            leaf.repetition(),
            leaf.definition());
    ChunkPages pages = new ChunkPages(file, chunks.get(leaf.firstLeaf()), codecs);
    leaves[leaf.firstLeaf()] = new ColumnReaderImpl(column, pages, NO_CONVERTER, null);
    return leaves[leaf.firstLeaf()];
  }

  /** Moves every leaf of a field on by one value. */
  private void advance(SchemaNode field) {
    for (int leaf = field.firstLeaf(); leaf < field.endLeaf(); leaf++) {
      if (unread[leaf]-- == 0) {
        throw new IllegalStateException("the column ends early");
      }
      leaves[leaf].consume();
    }
  }
}
