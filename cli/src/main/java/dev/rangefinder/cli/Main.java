package dev.rangefinder.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangefinder.cli.internal.command.RangefinderCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;

/** The entry point of the {@code rangefinder} command. */
public final class Main {
  private Main() {}

  /** Runs a command, and exits with 0, with 1 if it failed, or with 2 if it was called wrongly. */
  public static void main(String[] args) {
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    System.exit(RangefinderCommand.run(args, out, new PrintWriter(System.err, true, UTF_8)));
  }
}
