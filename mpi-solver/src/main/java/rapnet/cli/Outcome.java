package rapnet.cli;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.text.Escapes;

/** How one rank's work ended: its status, and the failure if it threw. */
record Outcome(int status, @Nullable Throwable failure) {
  static Outcome of(Throwable failure) {
    boolean badInput =
        failure instanceof BadInputException || failure instanceof ParameterException;
    return new Outcome(badInput ? ExitStatus.BAD_INPUT : ExitStatus.FAULT, failure);
  }

  boolean failed() {
    return failure != null;
  }

  /** Prints the failure, if any, as one line; but not one that merely follows from an abort. */
  void explain(PrintWriter err) {
    if (failure == null || Exit.aborting()) {
      return;
    }
    // One write, so that a launcher cannot put other output inside the line.
    String cause = describe(failure).strip().replaceAll("\\s*\\R\\s*", " ");
    err.print("rapnet: " + Escapes.line(cause) + "\n");
    if (!System.getenv().getOrDefault("RAPNET_DEBUG", "").isEmpty()) {
      failure.printStackTrace(err);
    }
    err.flush();
  }

  static String describe(Throwable failure) {
    return switch (failure) {
      case BadInputException _, EnvironmentException _ -> String.valueOf(failure.getMessage());
      case ParameterException mistake -> Usage.describe(mistake);
      case OutOfMemoryError _ ->
          ("out of memory (%s) with a heap of %d MB: use more nodes, or set"
                  + " RAPNET_JAVA_OPTS=-Xmx<size>")
              .formatted(failure.getMessage(), Runtime.getRuntime().maxMemory() >> 20);
      default -> "internal error: " + failure + " (RAPNET_DEBUG=1 shows where)";
    };
  }
}
