package rapnet.comm.watch;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import rapnet.comm.Waits;
import rapnet.comm.net.Deadline;
import rapnet.fault.EnvironmentException;

/**
 * A thread that trades heartbeats along the {@link HeartbeatTree}, and raises the alarm when a
 * neighbour dies, when one falls silent, or when every rank waits and none works. Ranks may thus
 * wait as long as they like for one that is busy.
 *
 * <p>Time is counted in this thread's own ticks, so a job that is suspended whole goes on later.
 */
public final class Watchdog {
  /** What the process does about a lost job. It is called on the watchdog's thread. */
  public interface Alarm {
    /** A neighbour has died, and this rank is to report it. */
    void died(String peer);

    /** The time limit has passed, and this rank is to report it. */
    void timedOut(String symptom);

    /** Another rank has reported a failure, and has ended the job with this status. */
    void endedElsewhere(int status);

    /** The parent has died. Another rank reports that, but its status cannot reach this one. */
    void cutOff();
  }

  private static final byte WAITING = 0;

  /** The sender, or a rank below it, has worked since its last beat. */
  private static final byte WORKING = 1;

  /** The low bits hold the exit status. */
  private static final int ENDING = 0x80;

  private static final Duration LONGEST_TICK = Duration.ofSeconds(1);
  private static final int LEAST_TICKS = 10;

  /**
   * Extra ticks before a deadlock is declared. News of work climbs one level of the tree in a tick,
   * and a silent rank should be named before its silence is taken for a deadlock.
   */
  private static final int DEADLOCK_MARGIN = 4;

  /** How long a rank leaves the explanation to a lower one, whose exit would end it too. */
  private static final Duration YIELD_TIME = Duration.ofSeconds(4);

  private final int rank;
  private final Duration limit;
  private final Duration tick;
  private final Alarm alarm;
  private final Selector selector;
  private final List<Neighbour> neighbours;
  private final ByteBuffer heard = ByteBuffer.allocateDirect(64);
  private long waitMark = Waits.mark();
  private boolean childWorked;
  private long idleTicks;
  private volatile boolean finishing;
  private volatile boolean over;

  private Watchdog(int rank, List<Neighbour> neighbours, Duration limit, Alarm alarm)
      throws IOException {
    this.rank = rank;
    this.neighbours = new CopyOnWriteArrayList<>(neighbours);
    this.limit = limit;
    this.alarm = alarm;
    Duration share = limit.dividedBy(LEAST_TICKS);
    tick = share.compareTo(LONGEST_TICK) < 0 ? share : LONGEST_TICK;
    selector = Selector.open();
    for (Neighbour neighbour : neighbours) {
      neighbour.connection.channel().configureBlocking(false);
      neighbour.connection.channel().register(selector, SelectionKey.OP_READ, neighbour);
    }
  }

  /** All ranks must pass the same limit. It watches until it is stopped. */
  public static Watchdog start(int rank, List<Neighbour> neighbours, Duration limit, Alarm alarm) {
    try {
      Watchdog watchdog = new Watchdog(rank, neighbours, limit, alarm);
      Thread.ofPlatform().daemon().name("rapnet-watchdog").start(watchdog::watch);
      return watchdog;
    } catch (IOException failure) {
      throw new EnvironmentException("the other ranks cannot be watched: " + failure, failure);
    }
  }

  /** From now on a neighbour that leaves has finished. Call it before the transport is closed. */
  public void expectDepartures() {
    finishing = true;
  }

  /** After the transport is closed. A JVM that exits waits 0.3 s for a thread in a system call. */
  public void stop() {
    over = true;
    selector.wakeup();
  }

  /** Tells the neighbours, who tell theirs, that this rank gives the job up. From any thread. */
  public void announceEnd(int status) {
    over = true;
    tell((byte) (ENDING | status));
  }

  private void watch() {
    while (!over) {
      try {
        Deadline next = Deadline.after(tick);
        while (!next.passed() && !over) {
          selector.select(key -> listen((Neighbour) key.attachment()), next.millisLeft());
        }
        if (!over) {
          beat();
        }
      } catch (IOException failure) {
        throw new EnvironmentException("the other ranks cannot be watched: " + failure, failure);
      } catch (OutOfMemoryError full) {
        // The thread that filled the heap will meet this too, and report it.
      }
    }
  }

  private void listen(Neighbour from) {
    int count;
    try {
      count = from.connection.channel().read(heard.clear());
    } catch (IOException reset) {
      count = -1;
    }
    for (int i = 0; i < count && !over; i++) {
      from.silentTicks = 0;
      childWorked |= heard.get(i) == WORKING && !isParent(from);
      if ((heard.get(i) & ENDING) != 0) {
        over = true;
        alarm.endedElsewhere(heard.get(i) & (ENDING - 1));
      }
    }
    if (count < 0) {
      lose(from);
    }
  }

  private void lose(Neighbour gone) {
    neighbours.remove(gone);
    gone.connection.close();
    if (finishing || over) {
      return;
    }
    over = true;
    if (reportsLossOf(gone)) {
      alarm.died(gone.name);
    } else {
      alarm.cutOff();
    }
  }

  private void beat() {
    boolean worked = childWorked || !Waits.unbrokenSince(waitMark);
    waitMark = Waits.mark();
    childWorked = false;
    idleTicks = worked ? 0 : idleTicks + 1;
    tell(worked ? WORKING : WAITING);
    for (Neighbour neighbour : neighbours) {
      if (++neighbour.silentTicks > ticksAllowed(reportsLossOf(neighbour))) {
        timeOut(neighbour.name + " has been silent");
      }
    }
    if (idleTicks > ticksAllowed(rank == 0) + DEADLOCK_MARGIN
        && neighbours.stream().noneMatch(this::isParent)) {
      timeOut(
          neighbours.isEmpty()
              ? "rank " + rank + " has waited for the others"
              : "all ranks have waited for each other");
    }
  }

  private long ticksAllowed(boolean reportsFirst) {
    return (reportsFirst ? limit : limit.plus(YIELD_TIME)).dividedBy(tick);
  }

  private void timeOut(String symptom) {
    if (!over) {
      over = true;
      String seconds = BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString();
      alarm.timedOut(symptom + " for " + seconds + " s");
    }
  }

  private boolean isParent(Neighbour neighbour) {
    return neighbour.rank < rank;
  }

  /** A parent reports the loss of its child, and rank 1 that of rank 0. */
  private boolean reportsLossOf(Neighbour neighbour) {
    return !isParent(neighbour) || rank == 1;
  }

  private void tell(byte news) {
    for (Neighbour neighbour : neighbours) {
      try {
        neighbour.connection.channel().write(ByteBuffer.wrap(new byte[] {news}));
      } catch (IOException broken) {
        // Reading will show it, after whatever the neighbour said last.
      }
    }
  }
}
