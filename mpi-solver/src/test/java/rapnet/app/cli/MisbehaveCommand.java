package rapnet.app.cli;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** A command that goes wrong on chosen ranks, to test how a job ends. */
@Command(name = "misbehave")
public final class MisbehaveCommand implements RankCommand {
  enum Fault {
    NOT_CONVERGED,
    BAD_INPUT,
    ENVIRONMENT,
    BUG,
    MEMORY
  }

  @Parameters(index = "0")
  private Fault fault;

  @Parameters(index = "1", split = ",")
  private List<Integer> ranks;

  @Option(names = "--stuck", description = "The other ranks wait for these in a collective.")
  private boolean stuck;

  public static void main(String[] args) {
    System.exit(new Program(List.of(new MisbehaveCommand()), args).runAsProcess());
  }

  @Override
  public int run(Job job) {
    int rank = job.comm().rank();
    job.out().println("rank " + rank + " has " + job.workers().threads() + " threads");
    job.comm().any(true);
    if (!ranks.contains(rank)) {
      if (stuck) {
        job.comm().any(true);
      }
      return ExitStatus.SUCCESS;
    }
    return switch (fault) {
      case NOT_CONVERGED -> ExitStatus.NOT_CONVERGED;
      case BAD_INPUT -> throw new BadInputException("bad row on rank " + rank);
      case ENVIRONMENT -> throw new EnvironmentException("full disk on rank " + rank);
      case BUG -> throw new IllegalStateException("two\nlines");
      case MEMORY -> Stream.generate(() -> new long[1 << 20]).limit(1 << 20).toList().size();
    };
  }
}
