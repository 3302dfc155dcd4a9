package rapnet.app.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import rapnet.comm.ThreadRanks;

/** Runs the usual jobs in small, so that the installer learns which classes to cache. */
public final class Rehearsal {
  // A word that begins with @ names a scratch file.
  private static final List<String> JOBS =
      List.of(
          "doctor",
          "generate poisson2d:3k -o @a.mtx",
          "generate geometric3d:2k -o @a.petsc",
          "solve @a.mtx --rhs random -o @x.mtx --report @x.json",
          "solve @a.petsc --partition bisection",
          "solve --problem geometric2d:3k --expected-solves 100",
          "solve --problem recirculation:3k --expected-solves 100");

  private Rehearsal() {}

  /** The argument is a folder for the scratch files. */
  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    for (String job : JOBS) {
      String[] words =
          Stream.of(job.split(" "))
              .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) + "" : word)
              .toArray(String[]::new);
      PrintWriter unread = new PrintWriter(Writer.nullWriter());
      ThreadRanks.run(2, comm -> Main.run(comm, unread, unread, words));
    }
  }
}
