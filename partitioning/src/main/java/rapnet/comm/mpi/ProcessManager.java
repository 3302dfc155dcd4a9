package rapnet.comm.mpi;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rapnet.fault.EnvironmentException;

/**
 * A session with a launcher such as MPICH's, in the PMI-1 wire protocol, for a rank that uses no
 * MPI library. Such a launcher names its job in no other way, and ends the job if a rank leaves
 * without closing its session.
 */
public final class ProcessManager implements AutoCloseable {
  private static final Pattern JOB_NAME = Pattern.compile("kvsname=(\\S+)");

  private final int descriptor;

  private ProcessManager(int descriptor) {
    this.descriptor = descriptor;
  }

  /** Empty if the launcher left this process no socket. */
  public static Optional<ProcessManager> open() {
    String descriptor = System.getenv().getOrDefault("PMI_FD", "");
    if (!descriptor.matches("[0-9]{1,9}")) {
      return Optional.empty();
    }
    ProcessManager manager = new ProcessManager(Integer.parseInt(descriptor));
    manager.ask("cmd=init pmi_version=1 pmi_subversion=1");
    return Optional.of(manager);
  }

  public String jobName() {
    String answer = ask("cmd=get_my_kvsname");
    Matcher name = JOB_NAME.matcher(answer);
    if (!name.find()) {
      throw new EnvironmentException("the launcher did not name its job, but said: " + answer);
    }
    return name.group(1);
  }

  /** Has the launcher end all ranks, and exit with this status. */
  public void abort(int status) {
    tell("cmd=abort exitcode=" + status);
  }

  @Override
  public void close() {
    ask("cmd=finalize");
  }

  private void tell(String line) {
    try (Arena arena = Arena.ofConfined()) {
      transfer("write", arena.allocateFrom(JAVA_BYTE, (line + "\n").getBytes(UTF_8)));
    }
  }

  private String ask(String question) {
    tell(question);
    try (Arena arena = Arena.ofConfined()) {
      StringBuilder answer = new StringBuilder();
      MemorySegment next = arena.allocate(1);
      for (transfer("read", next); next.get(JAVA_BYTE, 0) != '\n'; transfer("read", next)) {
        answer.append((char) next.get(JAVA_BYTE, 0));
      }
      return answer.toString();
    }
  }

  private void transfer(String function, MemorySegment bytes) {
    long done = NativeFunction.inLibc(function).call(descriptor, bytes.address(), bytes.byteSize());
    if (done != bytes.byteSize()) {
      throw new EnvironmentException("the launcher does not answer on the socket in PMI_FD");
    }
  }
}
