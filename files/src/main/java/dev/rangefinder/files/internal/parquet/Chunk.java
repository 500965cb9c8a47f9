package dev.rangefinder.files.internal.parquet;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;

/**
 * Where one leaf of one row group lies: the little of a footer that is worth keeping.
 *
 * @param values the number of values, NULLs included
 * @param isAllNull whether the writer says that it has only NULLs
 */
record Chunk(long start, long end, long values, CompressionCodec codec, boolean isAllNull)
    implements Serializable {
  static Chunk of(ColumnChunk chunk, long fileSize) {
    checkArgument(!chunk.isSetCrypto_metadata(), "it is encrypted");
    checkArgument(
        !chunk.isSetFile_path() || chunk.getFile_path().isEmpty(), "its values are in other files");
    ColumnMetaData data = chunk.getMeta_data();
    long dictionary = data.getDictionary_page_offset();
    long first = data.getData_page_offset();
    long start = dictionary > 0 && dictionary < first ? dictionary : first;
    long length = data.getTotal_compressed_size();
    checkArgument(
        start >= 0 && length >= 0 && length <= fileSize - start,
        "it is damaged: a column lies outside the file");
    boolean isAllNull =
        data.isSetStatistics() && data.getStatistics().getNull_count() == data.getNum_values();
    return new Chunk(start, start + length, data.getNum_values(), data.getCodec(), isAllNull);
  }
}
