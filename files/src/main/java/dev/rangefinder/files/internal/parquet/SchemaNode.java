package dev.rangefinder.files.internal.parquet;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/**
 * A field of a Parquet schema, with the levels by which its leaves say where it is present.
 *
 * @param meaning the name of its logical type, or of the converted type that older writers give
 * @param definition the least definition level at which the field is there
 * @param repetition the repetition level at which it repeats
 * @param firstLeaf the position of its first leaf among a row group's chunks
 * @param endLeaf the position after its last leaf
 */
record SchemaNode(
    SchemaElement element,
    String meaning,
    List<SchemaNode> children,
    int definition,
    int repetition,
    int firstLeaf,
    int endLeaf)
    implements Serializable {
  private static final int DEEPEST_NESTING = 64;

  /** Returns the root of a schema that is listed depth first. */
  static SchemaNode of(List<SchemaElement> schema) {
    return read(schema.iterator(), 0, 0, 0, 0);
  }

  private static SchemaNode read(
      Iterator<SchemaElement> rest, int depth, int outerDefinition, int outerRepetition, int leaf) {
    checkArgument(depth <= DEEPEST_NESTING, "its schema nests deeper than %s", DEEPEST_NESTING);
    checkArgument(rest.hasNext(), "its schema is incomplete");
    SchemaElement element = rest.next();
    FieldRepetitionType kind =
        depth == 0 ? FieldRepetitionType.REQUIRED : element.getRepetition_type();
    int definition = outerDefinition + (kind == FieldRepetitionType.REQUIRED ? 0 : 1);
    int repetition = outerRepetition + (kind == FieldRepetitionType.REPEATED ? 1 : 0);
    List<SchemaNode> children = new ArrayList<>();
    int end = leaf;
    for (int i = 0; i < element.getNum_children(); i++) {
      children.add(read(rest, depth + 1, definition, repetition, end));
      end = children.get(i).endLeaf;
    }
    checkArgument(
        !children.isEmpty() || element.isSetType(), "its field %s has no type", element.getName());
    String meaning = meaningOf(element);
    if (element.isSetLogicalType() && !element.getLogicalType().isSet()) {
      // Thrift cannot serialize a type that it does not know.
      element.unsetLogicalType();
    }
    return new SchemaNode(
        element,
        meaning,
        children,
        definition,
        repetition,
        leaf,
        children.isEmpty() ? leaf + 1 : end);
  }

  private static String meaningOf(SchemaElement element) {
    LogicalType logical = element.getLogicalType();
    if (logical != null && logical.isSetINTEGER()) {
      return logical.getINTEGER().isIsSigned() ? "" : "UINT_64";
    } else if (logical != null && logical.getSetField() != null) {
      return logical.getSetField().name();
    } else if (element.isSetConverted_type()) {
      return element.getConverted_type().name();
    }
    // Spark's copy of the library knows every logical type of bytes but the two spatial ones.
    return logical != null && element.getType() == Type.BYTE_ARRAY ? "GEOMETRY" : "";
  }

  String name() {
    return element.getName();
  }

  boolean isLeaf() {
    return children.isEmpty();
  }

  /** Whether this has Parquet's type for a column that is always NULL. */
  boolean isUntyped() {
    return meaning.equals("UNKNOWN");
  }

  boolean isRepeated() {
    return element.getRepetition_type() == FieldRepetitionType.REPEATED;
  }

  /** Whether a row has at most one plain value here. */
  boolean isScalar() {
    return isLeaf() && repetition == 0;
  }

  /** Whether this only wraps the repeated field of a list or a map. */
  boolean isCollection() {
    boolean isMarked = element.isSetConverted_type() || element.isSetLogicalType();
    return isMarked && children.size() == 1 && children.get(0).isRepeated();
  }

  boolean isMap() {
    return isCollection()
        && children.get(0).children.size() == 2
        && element.getConverted_type() != ConvertedType.LIST
        && !(element.isSetLogicalType() && element.getLogicalType().isSetLIST());
  }
}
