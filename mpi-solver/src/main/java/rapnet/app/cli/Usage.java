package rapnet.app.cli;

import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import rapnet.fault.BadInputException;

/** The grammar of the command line, and the wording of mistakes in it. */
final class Usage {
  private Usage() {}

  static CommandLine parser(List<RankCommand> commands, RankOptions options) {
    CommandSpec root = withHelp(CommandSpec.create().name("rapnet"));
    root.usageMessage()
        .description("Solves sparse linear systems by algebraic multigrid, on one rank or many.")
        .synopsisSubcommandLabel("COMMAND")
        .footer(
            "",
            "Several ranks: mpirun -np N rapnet COMMAND, or rapnet --multicore N COMMAND.",
            "Exit status: 0 done, 1 not converged, 2 bad input or usage, 3 any other fault.");
    CommandLine parser = new CommandLine(root);
    for (RankCommand command : commands) {
      CommandLine subcommand = new CommandLine(command);
      if (command instanceof StudyCommand) {
        // It has no ranks of its own, and hands the options that it does not know to its runs.
        subcommand.setUnmatchedOptionsArePositionalParams(true);
      } else {
        subcommand.addMixin("ranks", options);
      }
      withHelp(subcommand.getCommandSpec());
      parser.addSubcommand(subcommand);
    }
    return parser.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }

  static String describe(ParameterException mistake) {
    String help = " (see " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help)";
    if (mistake.getCause() instanceof BadInputException refusal) {
      String place =
          mistake.getArgSpec() instanceof OptionSpec option ? option.longestName() + ": " : "";
      return place + refusal.getMessage();
    }
    if (mistake instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String noun = unmatched.getCommandLine().getParent() == null ? "command" : "argument";
      String word = unmatched.getUnmatched().getFirst();
      return "unknown " + (word.startsWith("-") ? "option" : noun) + " '" + word + "'" + help;
    }
    return mistake.getMessage() + help;
  }

  private static CommandSpec withHelp(CommandSpec spec) {
    String version = Usage.class.getPackage().getImplementationVersion();
    return spec.mixinStandardHelpOptions(true)
        .version("rapnet " + Objects.requireNonNullElse(version, "(not packaged)"));
  }
}
