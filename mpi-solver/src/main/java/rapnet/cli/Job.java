package rapnet.cli;

import com.google.errorprone.annotations.FormatMethod;
import java.io.PrintWriter;
import java.util.Locale;
import rapnet.comm.Communicator;
import rapnet.profile.Profile;
import rapnet.threads.Workers;

/** What a command works with on one rank. The writers print on rank 0 and discard elsewhere. */
public record Job(Communicator comm, Workers workers, PrintWriter out, PrintWriter err) {
  /** The same, with a profile on its communicator. */
  Job profiled() {
    return new Job(Profile.attachedTo(comm), workers, out, err);
  }

  /** Prints a line, with numbers that do not depend on the locale. */
  @FormatMethod
  void say(String format, Object... arguments) {
    out.println(String.format(Locale.ROOT, format, arguments));
  }
}
