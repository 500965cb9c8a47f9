package dev.rangefinder.spark.internal;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import dev.rangefinder.synopsis.Tally;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Carries a tally, or none, between machines. Tallies promise only Java's serialization, so it is
 * used even where Spark is set to Kryo.
 */
@DefaultSerializer(JavaSerializer.class)
final class Parcel<T extends Tally<T>> implements Serializable {
  private static final long serialVersionUID = 1;

  final @Nullable T tally;

  Parcel(@Nullable T tally) {
    this.tally = tally;
  }

  /** Returns the sum of two parcels, which may be either of them, changed. */
  Parcel<T> plus(Parcel<T> other) {
    if (tally != null && other.tally != null) {
      tally.merge(other.tally);
    }
    return tally == null ? other : this;
  }
}
