package rapnet.app.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import rapnet.comm.Communicator;

/** The {@code rapnet} program. */
public final class Main {
  private Main() {}

  /** Every subcommand, in the order of the help. */
  private static List<RankCommand> commands() {
    List<RankCommand> commands = new ArrayList<>();
    commands.add(new SolveCommand());
    commands.add(new EigsCommand());
    commands.add(new InfoCommand());
    commands.add(new TrainCommand());
    commands.add(new GenerateCommand());
    commands.add(new ReproduceCommand());
    commands.add(new StudyCommand());
    commands.add(new DoctorCommand());
    return commands;
  }

  public static void main(String[] args) {
    // Scripts read the output, so neither its digits nor its decimal points may vary.
    Locale.setDefault(Locale.ROOT);
    System.exit(new Program(commands(), args).runAsProcess());
  }

  /**
   * Collective. Runs a command line on the caller's ranks, whatever {@code --comm} says, and
   * returns the exit status. If only some ranks fail and the rest are stuck, aborts {@code comm}.
   */
  public static int run(Communicator comm, PrintWriter out, PrintWriter err, String... args) {
    return new Program(commands(), args).run(comm, out, err);
  }
}
