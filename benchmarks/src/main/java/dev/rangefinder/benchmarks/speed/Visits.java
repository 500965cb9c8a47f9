package dev.rangefinder.benchmarks.speed;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Random;

/** A made-up CSV file: a key, a text, a date, a number, and points clumped round towns. */
final class Visits {
  private static final int TOWNS = 2_000;
  private static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);

  private Visits() {}

  static Path write(Path file, int rows) throws IOException {
    Random random = new Random(1);
    double[] x = random.doubles(TOWNS, -170, 170).toArray();
    double[] y = random.doubles(TOWNS, -60, 70).toArray();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,region,visited,spent,geom\n");
      for (int id = 0; id < rows; id++) {
        int town = (int) Math.pow(TOWNS, random.nextDouble()) - 1;
        out.write(
            String.join(
                ",",
                Integer.toString(id),
                "region " + (int) (x[town] + 180) / 10,
                FIRST_DAY.plusDays(random.nextInt(1_500)).toString(),
                decimal(Math.exp(3 + random.nextGaussian()), 2),
                "POINT (" + near(x[town], random) + " " + near(y[town], random) + ")\n"));
      }
    }
    return file;
  }

  private static String near(double centre, Random random) {
    return decimal(centre + random.nextGaussian() / 2, 5);
  }

  private static String decimal(double value, int digits) {
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, digits)), digits).toPlainString();
  }
}
