package rapnet.app.cli;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rapnet.comm.Communicator;

/** The real {@code solve}, in which one rank meets a fault as it is about to communicate. */
@Command(name = "solve")
public final class SabotagedSolve implements RankCommand {
  /** What happens to the rank. */
  public enum Fault {
    KILL,
    STOP,
    THROW,
    MEMORY,
    /** It runs the shell command of {@code --script}, and goes on. */
    SCRIPT
  }

  /** When it happens. */
  public enum Phase {
    SET_UP("rapnet.precond.amg."),
    SOLVE("rapnet.krylov.");

    private final String caller;

    Phase(String caller) {
      this.caller = caller;
    }
  }

  @Mixin private final SolveCommand solve = new SolveCommand();

  @Option(names = "--fault", required = true)
  private Fault fault;

  @Option(names = "--in", required = true)
  private Phase phase;

  @Option(names = "--victim", required = true)
  private int victim;

  @Option(names = "--script")
  private String script = "";

  private boolean struck;

  public static void main(String[] args) {
    System.exit(new Program(List.of(new SabotagedSolve()), args).runAsProcess());
  }

  @Override
  public int run(Job job) {
    Communicator comm = job.comm().rank() == victim ? sabotaged(job.comm()) : job.comm();
    return solve.run(new Job(comm, job.workers(), job.out(), job.err(), job.status()));
  }

  private Communicator sabotaged(Communicator comm) {
    return (Communicator)
        Proxy.newProxyInstance(
            Communicator.class.getClassLoader(),
            new Class<?>[] {Communicator.class},
            (_, method, arguments) -> {
              if (!struck && method.getName().matches("allReduce|reduce|any") && inPhase()) {
                struck = true;
                strike();
              }
              try {
                return method.invoke(comm, arguments);
              } catch (InvocationTargetException wrapped) {
                throw wrapped.getCause();
              }
            });
  }

  private boolean inPhase() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith(phase.caller)));
  }

  private void strike() throws IOException, InterruptedException {
    System.out.println("struck at " + System.currentTimeMillis());
    switch (fault) {
      case KILL, STOP -> shell("kill -" + fault + " " + ProcessHandle.current().pid());
      case THROW -> throw new IllegalStateException("sabotage");
      case MEMORY -> fillHeap();
      case SCRIPT -> shell(script);
    }
  }

  private static void fillHeap() {
    List<long[]> hoard = new ArrayList<>();
    while (hoard.size() < Integer.MAX_VALUE) {
      hoard.add(new long[1 << 16]);
    }
  }

  private static void shell(String command) throws IOException, InterruptedException {
    new ProcessBuilder("sh", "-c", command).inheritIO().start().waitFor();
  }
}
