package dev.rangefinder.spark.internal;

import dev.rangefinder.files.table.StoredFile;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** A file of any file system that Spark can reach. */
record HadoopFile(
    String path, long size, Broadcast<SerializableConfiguration> settings, String location)
    implements StoredFile {
  @Override
  public Handle open() throws IOException {
    Path file = new Path(location);
    FSDataInputStream in = file.getFileSystem(settings.value().value()).open(file);
    return new Handle() {
      @Override
      public int read(long position, byte[] buffer, int offset, int length) throws IOException {
        if (position >= size) {
          return -1;
        }
        // A positioned read would make a new request of an object store each time.
        if (in.getPos() != position) {
          in.seek(position);
        }
        return in.read(buffer, offset, length);
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }
}
