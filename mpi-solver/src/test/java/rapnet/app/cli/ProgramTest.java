package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProgramTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void onlyRankZeroPrintsAndAllShareTheHighestStatus() {
    assertThat(run(3, "misbehave not_converged 2 --threads 2 --comm Auto"))
        .containsExactly(1, 1, 1);
    assertThat(out.toString().lines()).containsExactly("rank 0 has 2 threads");
    assertThat(err.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "misbehave bad_input 0,1,2 | 2 | bad row on rank 0",
        "misbehave bad_input 1,2 | 2 | bad row on rank 1",
        "misbehave environment 2 | 3 | full disk on rank 2",
        "misbehave bug 0,1,2 | 3 | internal error: java.lang.IllegalStateException: two lines",
        "misbehave bug 0 --threads 0 | 2 | the number of threads must be from 1",
        "misbehave bug 0 --threads many | 2 | --threads must be a whole number",
        "misbehave bug 0 --peer-timeout 0.5 | 2 | --peer-timeout must be a number of seconds",
        "misbehave bug 0 --peer-timeout NaN | 2 | --peer-timeout must be a number of seconds",
        "misbehave bug 0 --comm smoke | 2 | Invalid value for option '--comm'",
        "misbehave bug 0 --fast | 2 | unknown option '--fast' (see rapnet misbehave --help)",
        "misbehave | 2 | Missing required parameter",
        "behave | 2 | unknown command 'behave'",
        "\"\" | 2 | name a command: misbehave"
      })
  void aFailureIsOneLineAndOneStatus(String commandLine, int status, String message) {
    assertThat(run(3, commandLine)).containsExactly(status, status, status);
    assertThat(err.toString()).hasLineCount(1).startsWith("rapnet: " + message);
  }

  @Test
  void aFailureThatLeavesOthersWaitingAbortsThem() {
    assertThatThrownBy(() -> run(4, "misbehave bad_input 1,3 --stuck"))
        .hasMessageEndingWith("aborted with status 2");
    assertThat(err.toString().lines()).containsExactly("rapnet: bad row on rank 1");
  }

  @Test
  void aSingleProcessReturnsEvenFromABug() {
    assertThat(run(new SingleProcess(), "misbehave bug 0")).isEqualTo(ExitStatus.FAULT);
  }

  @Test
  void helpNeedsNoOtherArguments() {
    assertThat(run(2, "misbehave --help")).containsExactly(0, 0);
    assertThat(out.toString()).containsOnlyOnce("Usage: rapnet misbehave").contains("--threads");
  }

  private List<Integer> run(int ranks, String commandLine) {
    return ThreadRanks.call(ranks, comm -> run(comm, commandLine));
  }

  private int run(Communicator comm, String commandLine) {
    String[] args = commandLine.isEmpty() ? new String[0] : commandLine.split(" ");
    return new Program(List.of(new MisbehaveCommand()), args)
        .run(comm, new PrintWriter(out), new PrintWriter(err));
  }
}
