package dev.rangefinder.files.internal.parquet;

import com.google.common.base.Suppliers;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Expands compressed pages, for one thread and without native code. */
final class Codecs {
  /** Its tables take 150 kB, so the columns of a row group share one. */
  private final Supplier<Decompressor> zstd = Suppliers.memoize(ZstdDecompressor::new);

  /** Returns the bytes from an offset on, which must expand to exactly {@code size}. */
  byte[] expand(CompressionCodec codec, byte[] page, int offset, int size) throws IOException {
    int length = page.length - offset;
    if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
      return offset == 0 ? page : Arrays.copyOfRange(page, offset, page.length);
    }
    byte[] plain = new byte[size];
    InputStream packed = new ByteArrayInputStream(page, offset, length);
    int found =
        switch (codec) {
          case SNAPPY -> new SnappyDecompressor().decompress(page, offset, length, plain, 0, size);
          case ZSTD -> zstd.get().decompress(page, offset, length, plain, 0, size);
          case LZ4_RAW -> new Lz4Decompressor().decompress(page, offset, length, plain, 0, size);
          case LZ4 -> expandOldLz4(page, offset, plain);
          case GZIP -> drain(new GZIPInputStream(packed), plain);
          case BROTLI -> drain(new BrotliInputStream(packed), plain);
          default ->
              throw new UnsupportedOperationException("compression by " + codec + " is not read");
        };
    if (found != size) {
      throw new IOException("a page is not of its stated size");
    }
    return plain;
  }

  private static int drain(InputStream stream, byte[] plain) throws IOException {
    try (stream) {
      int count = stream.readNBytes(plain, 0, plain.length);
      return stream.read() < 0 ? count : -1;
    }
  }

  /** Hadoop writes the plain size, then blocks with their lengths. Others wrote one bare block. */
  private static int expandOldLz4(byte[] bytes, int offset, byte[] plain) {
    ByteBuffer page = ByteBuffer.wrap(bytes, offset, bytes.length - offset);
    Decompressor lz4 = new Lz4Decompressor();
    int first = page.remaining() > 2 * Integer.BYTES ? page.getInt(page.position()) : 0;
    if (first <= 0 || first > plain.length) {
      return lz4.decompress(bytes, page.position(), page.remaining(), plain, 0, plain.length);
    }
    int done = 0;
    while (page.hasRemaining()) {
      int end = done + page.getInt();
      while (done < end) {
        int length = page.getInt();
        done += lz4.decompress(bytes, page.position(), length, plain, done, plain.length - done);
        page.position(page.position() + length);
      }
    }
    return done;
  }
}
