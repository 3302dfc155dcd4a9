package rapnet.app.cli;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;
import rapnet.fault.BadInputException;
import rapnet.fault.Failures;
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
    String cause =
        Failures.describe(
            failure instanceof ParameterException mistake
                ? new BadInputException(Usage.describe(mistake))
                : failure);
    err.print("rapnet: " + Escapes.line(cause) + "\n");
    if (Failures.wantStackTraces()) {
      failure.printStackTrace(err);
    }
    err.flush();
  }
}
