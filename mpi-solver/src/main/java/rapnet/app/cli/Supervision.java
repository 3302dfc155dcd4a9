package rapnet.app.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Launch;
import rapnet.comm.Reduction;
import rapnet.comm.Transports;
import rapnet.comm.net.Deadline;
import rapnet.comm.watch.HeartbeatTree;
import rapnet.comm.watch.Neighbour;
import rapnet.comm.watch.Watchdog;
import rapnet.fault.EnvironmentException;

/** Connects the processes of a job, and ends this one when another is lost. */
final class Supervision implements Watchdog.Alarm {
  /** JVMs and MPI libraries take their time to start, however short the limit. */
  private static final Duration SHORTEST_START = Duration.ofSeconds(20);

  /** Without heartbeats a busy rank looks like a lost one, so the default limit will not do. */
  private static final Duration LIMIT_WITHOUT_HEARTBEATS = Duration.ofHours(1);

  /** A rank waits this much longer, so that the transport or a lower rank can explain first. */
  private static final int YIELD_SECONDS = 4;

  /** A signal to the whole job may take this long to reach this rank. */
  private static final Duration SIGNAL_SPREAD = Duration.ofMillis(200);

  private static final Duration LAUNCHER_POLL = Duration.ofMillis(250);

  private static final String REMEDY =
      ", so the job ends: --peer-timeout SECONDS or "
          + RankOptions.TIMEOUT_VARIABLE
          + " sets this limit";

  private final Launch launch;
  private final Duration ownLimit;
  private final PrintWriter err;
  private @Nullable Watchdog watchdog;

  /** A limit of zero turns it off. */
  Supervision(Launch launch, Duration limit, PrintWriter err) {
    this.launch = launch;
    ownLimit = limit;
    this.err = err;
  }

  /** Collective. */
  Communicator connect(Transports.Choice transport) {
    if (launch.launcher() != Launch.Launcher.NONE) {
      Launch.starter().ifPresent(Supervision::endWith);
    }
    Duration limit = ownLimit.isZero() ? RankOptions.USUAL_TIMEOUT : ownLimit;
    Duration startLimit = limit.compareTo(SHORTEST_START) > 0 ? limit : SHORTEST_START;
    if (launch.size() == 1 || launch.launcher() == Launch.Launcher.MULTICORE) {
      return Transports.connect(transport, launch, startLimit);
    }
    Thread timer = Thread.ofPlatform().daemon().unstarted(() -> limitStart(startLimit));
    if (!ownLimit.isZero()) {
      timer.start();
    }
    try {
      Communicator comm = Transports.connect(transport, launch, startLimit);
      watch(comm);
      return comm;
    } finally {
      timer.interrupt();
    }
  }

  /** Collective. Closes the communicator, still under watch. */
  void disconnect(Communicator comm) {
    if (watchdog != null) {
      watchdog.expectDepartures();
    }
    comm.close();
    if (watchdog != null) {
      watchdog.stop();
    }
  }

  /**
   * Nothing else ends the ranks of a launcher that is killed, and they would write their output.
   */
  private static void endWith(ProcessHandle launcher) {
    Thread.ofPlatform()
        .daemon()
        .name("rapnet-launcher-watch")
        .start(
            () -> {
              // A dead launcher that nobody has waited for still counts as alive.
              while (Launch.ancestors().anyMatch(launcher::equals)) {
                Deadline.sleep(LAUNCHER_POLL);
              }
              Exit.abort(ExitStatus.FAULT);
            });
  }

  private void watch(Communicator comm) {
    // All take rank 0's limit, because mpirun passes no variables to other hosts unless asked to.
    Duration limit =
        Duration.ofMillis(comm.reduce(comm.rank() == 0 ? ownLimit.toMillis() : 0, Reduction.MAX));
    if (limit.isZero() || comm.size() == 1) {
      return;
    }
    List<Neighbour> neighbours = List.of();
    try {
      neighbours = HeartbeatTree.connect(comm, launch.oneNode());
    } catch (EnvironmentException unreachable) {

      limit = limit.equals(RankOptions.USUAL_TIMEOUT) ? LIMIT_WITHOUT_HEARTBEATS : limit;
      if (comm.rank() == 0) {
        err.printf(
            "rapnet: no heartbeats (%s), so any wait of %d s ends the job; see --peer-timeout%n",
            unreachable.getMessage(), limit.toSeconds());
      }
    }
    watchdog = Watchdog.start(comm.rank(), neighbours, limit, this);
    Exit.announceWith(watchdog::announceEnd);
  }

  /** MPI libraries wait for ever for a rank that hangs before it has joined them. */
  private void limitStart(Duration startLimit) {
    long seconds = startLimit.toSeconds() + YIELD_SECONDS * (1L + Math.min(launch.rank(), 2));
    try {
      // Short sleeps leave out the time for which the job is suspended.
      for (long second = 0; second < seconds; second++) {
        Thread.sleep(Duration.ofSeconds(1));
      }
      timedOut(
          "not all %s have joined in %d s"
              .formatted(launch.ranksInWords(), startLimit.toSeconds()));
    } catch (InterruptedException connected) {
      // The watchdog takes over.
    }
  }

  @Override
  public void died(String peer) {
    Deadline.sleep(SIGNAL_SPREAD);
    if (!Exit.underWay()) {
      explain(peer + " has died: it crashed or was killed, perhaps for want of memory");
    }
    Exit.abort(ExitStatus.FAULT);
  }

  @Override
  public void timedOut(String symptom) {
    explain(symptom + REMEDY);
    giveUp(ExitStatus.FAULT);
  }

  @Override
  public void endedElsewhere(int status) {
    giveUp(status);
  }

  @Override
  public void cutOff() {
    // An earlier exit could have the launcher kill the rank that explains.
    Deadline.sleep(SIGNAL_SPREAD.multipliedBy(2));
    Exit.abort(ExitStatus.FAULT);
  }

  private void giveUp(int status) {
    if (!launch.oneNode()) {
      LauncherReaper.start();
    }
    Exit.abort(status);
  }

  private void explain(String message) {
    Outcome.of(new EnvironmentException(message)).explain(err);
  }
}
