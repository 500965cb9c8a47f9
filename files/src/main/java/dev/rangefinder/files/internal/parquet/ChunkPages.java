package dev.rangefinder.files.internal.parquet;

import dev.rangefinder.files.internal.io.ByteRange;
import dev.rangefinder.files.table.StoredFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the pages of one chunk as they are needed, so that memory does not grow with a row group.
 */
final class ChunkPages implements PageReader {
  /** Writers aim at 1 MB, and a few at 100. */
  private static final int LARGEST_PAGE = 1 << 30;

  private final Chunk chunk;
  private final InputStream in;
  private final Codecs codecs;
  private @Nullable PageHeader pending;

  ChunkPages(StoredFile.Handle file, Chunk chunk, Codecs codecs) {
    this.chunk = chunk;
    this.in = new BufferedInputStream(new ByteRange(file, chunk.start(), chunk.end()));
    this.codecs = codecs;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = nextHeader();
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        pending = header;
        return null;
      }
      DictionaryPageHeader page = header.getDictionary_page_header();
      if (page.getNum_values() > (long) Byte.SIZE * header.getUncompressed_page_size()) {
        throw new IOException("a dictionary has more values than bytes");
      }
      return new DictionaryPage(
          expanded(header), page.getNum_values(), encoding(page.getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = pending == null ? nextHeader() : pending;
      pending = null;
      for (;
          header.getType() == PageType.INDEX_PAGE || valuesOf(header) == 0;
          header = nextHeader()) {
        body(header);
      }
      return header.getType() == PageType.DATA_PAGE ? firstVersion(header) : secondVersion(header);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int valuesOf(PageHeader header) throws IOException {
    if (header.isSetData_page_header()) {
      return header.getData_page_header().getNum_values();
    } else if (header.isSetData_page_header_v2()) {
      return header.getData_page_header_v2().getNum_values();
    }
    throw new IOException("a page is of an unknown kind");
  }

  private DataPage firstVersion(PageHeader header) throws IOException {
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        expanded(header),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** Its levels stand before the values, and are never compressed. */
  private DataPage secondVersion(PageHeader header) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    byte[] body = body(header);
    int repetitions = page.getRepetition_levels_byte_length();
    int levels = repetitions + page.getDefinition_levels_byte_length();
    CompressionCodec codec = page.isIs_compressed() ? chunk.codec() : CompressionCodec.UNCOMPRESSED;
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        encoding(page.getEncoding()),
        BytesInput.from(
            codecs.expand(codec, body, levels, header.getUncompressed_page_size() - levels)),
        null);
  }

  private PageHeader nextHeader() throws IOException {
    PageHeader header;
    try {
      header = Util.readPageHeader(in);
    } catch (IOException e) {
      throw new IOException("the header of a page cannot be parsed", e);
    }
    if (Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size())
        > LARGEST_PAGE) {
      throw new UnsupportedOperationException("a page is past the limit of 1 GB");
    }
    return header;
  }

  private BytesInput expanded(PageHeader header) throws IOException {
    return BytesInput.from(
        codecs.expand(chunk.codec(), body(header), 0, header.getUncompressed_page_size()));
  }

  private byte[] body(PageHeader header) throws IOException {
    int size = header.getCompressed_page_size();
    if (size < 0 || size > chunk.end() - chunk.start()) {
      throw new IOException("a page is longer than its column");
    }
    byte[] body = new byte[size];
    if (in.readNBytes(body, 0, size) < size) {
      throw new IOException("a page is cut off");
    }
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(body);
      if ((int) sum.getValue() != header.getCrc()) {
        throw new IOException("a page fails its checksum");
      }
    }
    return body;
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding written) {
    return Encoding.valueOf(written.name());
  }
}
