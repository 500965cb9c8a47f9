package dev.rangefinder.cli.internal.command;

import com.google.common.base.CharMatcher;
import dev.rangefinder.cli.internal.session.CalciteStart;
import dev.rangefinder.cli.internal.session.SqlErrors;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The list of commands, and how their failures are reported. */
@Command(
    name = "rangefinder",
    description = "Row estimates and join orders for spatial SQL, on Apache Calcite.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      EstimateCommand.class,
      ExplainCommand.class,
      QueryCommand.class,
      AnalyzeCommand.class,
      AccuracyCommand.class,
      ShowCommand.class,
      ShellCommand.class,
    },
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpWidth = 100,
    versionProvider = RangefinderCommand.Version.class,
    footerHeading = "%nExample:%n",
    footer = {"  rangefinder demo", "  rangefinder explain --help"})
public final class RangefinderCommand {
  private static final CharMatcher CONTROL =
      CharMatcher.javaIsoControl().and(CharMatcher.isNot('\n'));

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show the stack trace of an error.")
  private boolean verbose;

  private RangefinderCommand() {}

  /** Runs the command that the arguments name, and returns its exit status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    CalciteStart calcite = new CalciteStart();
    RangefinderCommand command = new RangefinderCommand();
    CommandLine line =
        new CommandLine(command)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionStrategy(
                parsed -> {
                  calcite.await();
                  return new CommandLine.RunLast().execute(parsed);
                })
            .setParameterExceptionHandler((wrong, given) -> reportWrongCall(wrong, err))
            .setExecutionExceptionHandler(
                (failure, in, parsed) -> command.report(failure, out, err));
    if (args.length == 0) {
      line.usage(err);
      return ExitCode.USAGE;
    }
    try {
      int status = line.execute(args);
      return out.checkError() ? ExitCode.SOFTWARE : status;
    } catch (VirtualMachineError | AssertionError | LinkageError e) {
      return command.report(e, out, err);
    }
  }

  /** Writes a message that may quote the user's data. */
  static void tell(PrintWriter err, String level, String message) {
    err.println(level + ": " + CONTROL.replaceFrom(message.stripTrailing(), ' '));
  }

  private int report(Throwable failure, PrintWriter out, PrintWriter err) {
    out.flush();
    tell(err, "error", SqlErrors.describe(failure));
    if (verbose) {
      failure.printStackTrace(err);
    }
    return ExitCode.SOFTWARE;
  }

  private static int reportWrongCall(ParameterException wrong, PrintWriter err) {
    CommandLine line = wrong.getCommandLine();
    String help = "See '" + line.getCommandSpec().qualifiedName() + " --help'";
    if (!line.getSubcommands().isEmpty()) {
      help = "The commands are " + String.join(", ", line.getSubcommands().keySet()) + ". " + help;
    } else if (wrong instanceof UnmatchedArgumentException unknown
        && !unknown.getSuggestions().isEmpty()) {
      help = "Did you mean " + String.join(" or ", unknown.getSuggestions()) + "? " + help;
    }
    tell(err, "error", wrong.getMessage() + "\n" + help);
    return ExitCode.USAGE;
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"rangefinder " + getClass().getPackage().getImplementationVersion()};
    }
  }
}
