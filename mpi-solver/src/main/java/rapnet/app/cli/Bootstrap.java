package rapnet.app.cli;

import java.io.PrintWriter;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Objects;
import rapnet.comm.Launch;
import rapnet.platform.VectorModule;

/**
 * What the launcher starts: readies the JVM, then calls the main class that the first argument
 * names.
 */
public final class Bootstrap {

  /** The multicore starter puts the rank, the number of ranks and its device's name first. */
  private static final int MULTICORE_ARGUMENTS = 3;

  private Bootstrap() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    VectorModule.load();
    int first = 0;
    if (Boolean.getBoolean("rapnet.multicore")) {
      Launch.declareMulticore(Integer.parseInt(args[0]), Integer.parseInt(args[1]));
      first = MULTICORE_ARGUMENTS;
    }
    Object rest = Arrays.copyOfRange(args, first + 1, args.length);
    try {
      Class.forName(args[first]).getMethod("main", String[].class).invoke(null, rest);
    } catch (InvocationTargetException wrapped) {
      haltWith(Objects.requireNonNullElse(wrapped.getCause(), wrapped));
    } catch (ReflectiveOperationException | LinkageError broken) {
      haltWith(broken);
    }
  }

  /** The multicore starter would exit with 0, and MPJ Express's threads keep a JVM alive. */
  private static void haltWith(Throwable failure) {
    Outcome outcome = Outcome.of(failure);
    try {
      outcome.explain(new PrintWriter(System.err, true, System.err.charset()));
    } finally {
      Exit.abort(outcome.status());
    }
  }
}
