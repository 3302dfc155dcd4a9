package rapnet.app.cli;

import com.google.errorprone.annotations.FormatMethod;
import java.io.PrintWriter;
import java.util.Locale;
import rapnet.comm.Communicator;
import rapnet.profile.Profile;
import rapnet.text.Escapes;
import rapnet.threads.Workers;

/** What a command works with on one rank. The writers print on rank 0 and discard elsewhere. */
public record Job(
    Communicator comm, Workers workers, PrintWriter out, PrintWriter err, Status status) {
  /** The same, with a profile on its communicator. */
  Job profiled() {
    return new Job(Profile.attachedTo(comm), workers, out, err, status);
  }

  /** Prints one line, whatever names it holds, with numbers that do not depend on the locale. */
  @FormatMethod
  void say(String format, Object... arguments) {
    out.println(Escapes.line(String.format(Locale.ROOT, format, arguments)));
  }
}
