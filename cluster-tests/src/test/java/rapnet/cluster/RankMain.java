package rapnet.cluster;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import rapnet.app.cli.ExitStatus;
import rapnet.comm.Communicator;
import rapnet.comm.Launch;
import rapnet.comm.Transports;

/** The body of a main method that {@link Cluster#main} runs. */
public final class RankMain {
  private RankMain() {}

  /**
   * Collective. Connects as the arguments say, runs the program, and prints its result on rank 0.
   * Whatever a rank throws, a failed assertion too, ends the job with its stack trace and status 3.
   */
  public static void run(String[] args, Function<Communicator, ?> program) {
    int option = List.of(args).lastIndexOf("--comm");
    String choice = option < 0 ? "auto" : args[option + 1];
    Communicator comm =
        Transports.connect(
            Transports.Choice.valueOf(choice.toUpperCase(Locale.ROOT)), Launch.current());
    try {
      Object result = program.apply(comm);
      if (comm.rank() == 0) {
        System.out.println(result);
      }
    } catch (RuntimeException | Error failure) {
      failure.printStackTrace();
      comm.abort(ExitStatus.FAULT);
    }
    comm.close();
  }
}
