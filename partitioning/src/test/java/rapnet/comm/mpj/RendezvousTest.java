package rapnet.comm.mpj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.comm.Launch;
import rapnet.comm.net.Deadline;
import rapnet.comm.net.Endpoint;
import rapnet.comm.net.Listener;
import rapnet.fault.EnvironmentException;

class RendezvousTest {
  private static final Duration BRIEF = Duration.ofMillis(200);
  private static final Duration AMPLE = Duration.ofMinutes(1);

  @TempDir Path directory;

  @Test
  void rankZeroGivesUpOnAbsentRanksAndLeavesNoFile() {
    assertThatThrownBy(() -> meet("job", 0, BRIEF))
        .isInstanceOf(EnvironmentException.class)
        .hasMessageContainingAll("only 1 of 2 ranks arrived", "rank 1 did not");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void otherRanksGiveUpOnAnAbsentRankZero() {
    assertThatThrownBy(() -> meet("job", 1, BRIEF))
        .isInstanceOf(EnvironmentException.class)
        .hasMessageContaining("no word from rank 0");
  }

  @Test
  void twoJobsAtOnceEachFindTheirOwn() {
    var firstGuest = arrive("first", 1);
    var secondHost = arrive("second", 0);
    try (Rendezvous first = meet("first", 0, AMPLE);
        Rendezvous secondGuest = meet("second", 1, AMPLE);
        Rendezvous second = secondHost.join()) {
      assertThat(firstGuest.join().port()).isEqualTo(first.port());
      assertThat(secondGuest.port()).isEqualTo(second.port()).isNotEqualTo(first.port());
    }
    assertThat(directory).isEmptyDirectory();
  }

  /** A requeued job keeps its name, and the port of its last attempt may have been given away. */
  @Test
  void aStaleAddressThatLeadsToAnotherJobIsPassedOver() throws IOException {
    try (Listener otherJob = Listener.open(true, 1, 1)) {
      Endpoint stale = new Endpoint(1, 2, otherJob.endpoint().port(), List.of());
      AddressFile.of(directory, "job").write(stale);
      var guest = arrive("job", 1);
      assertThat(otherJob.await(Deadline.after(BRIEF))).isEmpty();
      assertThat(guest).isNotDone();
      try (Rendezvous host = meet("job", 0, AMPLE)) {
        assertThat(guest.join().port()).isEqualTo(host.port());
      }
    }
  }

  @Test
  void aGarbledAddressIsWaitedOut() throws IOException {
    Files.writeString(AddressFile.of(directory, "job").path(), "1 2 99999");
    assertThatThrownBy(() -> meet("job", 1, BRIEF)).hasMessageContaining("garbled");
  }

  @Test
  void theFilesOfLongDeadJobsAreSweptAway() throws IOException {
    Path recent = Files.createFile(directory.resolve("recent"));
    Files.setLastModifiedTime(Files.createFile(directory.resolve("old")), FileTime.fromMillis(0));
    assertThatThrownBy(() -> meet("job", 0, BRIEF)).hasMessageContaining("only 1 of 2");
    assertThat(directory.toFile().list()).containsExactly(recent.toFile().getName());
  }

  private CompletableFuture<Rendezvous> arrive(String job, int rank) {
    return CompletableFuture.supplyAsync(
        () -> meet(job, rank, AMPLE), Thread.ofPlatform().daemon()::start);
  }

  private Rendezvous meet(String job, int rank, Duration patience) {
    Launch launch = new Launch(Launch.Launcher.OPEN_MPI, rank, 2, job, true);
    return Rendezvous.meet(launch, AddressFile.of(directory, job), patience);
  }
}
