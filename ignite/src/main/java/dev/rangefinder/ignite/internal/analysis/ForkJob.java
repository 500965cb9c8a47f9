package dev.rangefinder.ignite.internal.analysis;

import dev.rangefinder.synopsis.Tally;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.ignite.Ignite;
import org.apache.ignite.cache.query.QueryCursor;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.internal.IgniteEx;
import org.apache.ignite.lang.IgniteCallable;
import org.apache.ignite.resources.IgniteInstanceResource;
import org.jspecify.annotations.Nullable;

/**
 * Counts one node's rows in a fork of a tally. Tallies travel as bytes, since Ignite's own
 * marshaller would register each of their classes with the cluster.
 */
@SuppressWarnings("NullAway.Init") // Ignite sets the node.
final class ForkJob implements IgniteCallable<byte[]> {
  private static final long serialVersionUID = 1;

  private final byte[] layout;
  private final int part;
  private final String select;
  private final int @Nullable [] partitions;

  @IgniteInstanceResource private transient Ignite node;

  ForkJob(byte[] layout, int part, String select, int @Nullable [] partitions) {
    this.layout = layout;
    this.part = part;
    this.select = select;
    this.partitions = partitions;
  }

  @Override
  public byte[] call() {
    Tally<?> fork = SerializationUtils.<Tally<?>>deserialize(layout).fork(part);
    SqlFieldsQuery query = new SqlFieldsQuery(select).setPartitions(partitions);
    try (QueryCursor<List<?>> rows =
        ((IgniteEx) node).context().query().querySqlFields(query, true)) {
      for (List<?> row : rows) {
        @Nullable Object[] values = new Object[row.size()];
        Arrays.setAll(values, i -> convert(row.get(i)));
        fork.add(values);
      }
    }
    return SerializationUtils.serialize(fork);
  }

  /** SQL compares times as the node's clock shows them. */
  @SuppressWarnings("JavaUtilDate")
  private static @Nullable Object convert(@Nullable Object value) {
    if (value instanceof Date date) {
      return convert(date.toLocalDate());
    } else if (value instanceof Time time) {
      return convert(new Timestamp(time.getTime()).toLocalDateTime().toLocalTime());
    } else if (value instanceof java.util.Date time) {
      return convert(LocalDateTime.ofInstant(time.toInstant(), ZoneId.systemDefault()));
    } else if (value instanceof LocalDate date) {
      return date.toEpochDay();
    } else if (value instanceof LocalTime time) {
      return time.get(ChronoField.MILLI_OF_DAY);
    } else if (value instanceof LocalDateTime time) {
      return time.toInstant(ZoneOffset.UTC).toEpochMilli();
    }
    return value instanceof Character ? value.toString() : value;
  }
}
