package dev.rangefinder.spark.internal;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Carries a value between machines. Tallies and files promise only Java's serialization, so it is
 * used even where Spark is set to Kryo.
 */
@DefaultSerializer(JavaSerializer.class)
final class JavaSerialized<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final @Nullable T content;

  JavaSerialized(@Nullable T content) {
    this.content = content;
  }

  boolean isEmpty() {
    return content == null;
  }

  T content() {
    return requireNonNull(content);
  }
}
