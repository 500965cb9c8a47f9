package dev.rangefinder.contract;

import dev.rangefinder.analysis.DistributedRows;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Rows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;

/** Parts whose tallies travel there and back as bytes, as they do on a cluster. */
final class ShippedParts extends Parts implements DistributedRows {
  ShippedParts(Rows table, int rowsInPart) {
    super(table, rowsInPart);
  }

  @Override
  public <T extends Tally<T>> void run(T tally) {
    T sent = shipped(tally);
    for (int part = 0; part < parts(); part++) {
      T fork = sent.fork(part);
      scan(part, fork::add);
      tally.merge(shipped(fork));
    }
  }

  @SuppressWarnings("unchecked")
  private static <T> T shipped(T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError("a tally must be serializable", e);
    }
  }
}
