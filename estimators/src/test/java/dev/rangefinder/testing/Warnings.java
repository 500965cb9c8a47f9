package dev.rangefinder.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** Catches what is logged. */
public final class Warnings {
  private Warnings() {}

  /** Returns the lines logged at the level of a warning while some work ran. */
  public static List<String> during(Runnable work) {
    PrintStream original = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      work.run();
    } finally {
      System.setErr(original);
    }
    return log.toString(UTF_8).lines().filter(line -> line.contains(" WARN ")).toList();
  }
}
