package rapnet.app.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Comparator;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import rapnet.comm.Communicator;
import rapnet.comm.Mailbox;
import rapnet.comm.Waits;
import rapnet.comm.net.Deadline;

/**
 * Gives all ranks one exit status and has one of them explain a failure, even when the others are
 * stuck in a collective that the failed rank will never join.
 *
 * <p>Each rank reports to rank 0, which announces the worst report once it has them all. A failed
 * rank that hears nothing warns the ranks above it and, unless a lower one warns it in turn,
 * explains itself and aborts the job.
 */
final class ExitAgreement {
  private static final long WARN_AFTER = Duration.ofMillis(1500).toNanos();
  private static final long ABORT_AFTER = Duration.ofSeconds(3).toNanos();

  /** A warned rank waits this long, in case the rank that warned it died before it could abort. */
  private static final long GIVE_UP_AFTER = Duration.ofSeconds(8).toNanos();

  private static final Duration POLL_INTERVAL = Duration.ofMillis(1);

  private final Communicator comm;
  private final Mailbox mailbox;
  private final PrintWriter err;
  private final IntConsumer abort;
  private Message worst = new Message(Kind.FINISHED, 0, 0);
  private int reports;
  private boolean warned;

  private ExitAgreement(Communicator comm, PrintWriter err, IntConsumer abort) {
    this.comm = comm;
    mailbox = (Mailbox) comm;
    this.err = err;
    this.abort = abort;
  }

  /** Collective. Returns the job's status, unless the job has to be aborted. */
  static int reach(Communicator comm, Outcome mine, PrintWriter err, IntConsumer abort) {
    if (comm.size() > 1) {
      return new ExitAgreement(comm, err, abort).agree(mine);
    }
    mine.explain(err);
    return mine.status();
  }

  private int agree(Outcome mine) {
    send(0, 1, message(mine.failed() ? Kind.FAILED : Kind.FINISHED, mine));
    if (mine.failed()) {
      // The watchdog must not time this rank out: it has its own limit, and a better explanation.
      Waits.end();
    } else {
      Waits.begin();
    }
    Message decision = awaitDecision(mine);
    Waits.end();
    if (decision.rank() == comm.rank()) {
      mine.explain(err);
    }
    if (decision.kind() == Kind.ABORT) {
      if (decision.rank() == comm.rank()) {
        send(0, comm.size(), decision);
      }
      abort.accept(decision.status());
    }
    return decision.status();
  }

  private Message awaitDecision(Outcome mine) {
    long start = System.nanoTime();
    boolean hasWarned = false;
    while (true) {
      for (OptionalLong word = mailbox.poll(); word.isPresent(); word = mailbox.poll()) {
        Message message = Message.of(word.getAsLong());
        switch (message.kind()) {
          case FINISHED, FAILED -> count(message);
          case WARNING -> warned = true;
          case DECISION, ABORT -> {
            return message;
          }
        }
      }
      // A rank that did not fail waits as long as its peers need.
      long waited = mine.failed() ? System.nanoTime() - start : 0;
      if (waited > WARN_AFTER && !warned && !hasWarned) {
        hasWarned = true;
        send(comm.rank() + 1, comm.size(), message(Kind.WARNING, mine));
      }
      if (waited > (warned ? GIVE_UP_AFTER : ABORT_AFTER)) {
        return message(Kind.ABORT, mine);
      }
      Deadline.sleep(POLL_INTERVAL);
    }
  }

  private void count(Message report) {
    if (Message.BY_SEVERITY.compare(report, worst) > 0) {
      worst = report;
    }
    if (++reports == comm.size()) {
      send(0, comm.size(), new Message(Kind.DECISION, worst.status(), worst.rank()));
    }
  }

  private Message message(Kind kind, Outcome mine) {
    return new Message(kind, mine.status(), comm.rank());
  }

  private void send(int fromRank, int toRank, Message message) {
    for (int rank = fromRank; rank < toRank; rank++) {
      mailbox.post(rank, message.word());
    }
  }

  private enum Kind {
    FINISHED,
    FAILED,
    DECISION,
    WARNING,
    ABORT
  }

  /**
   * A message, packed into one word of the mailbox. A decision or an abort names the rank that is
   * to explain it.
   */
  private record Message(Kind kind, int status, int rank) {
    static final Comparator<Message> BY_SEVERITY =
        Comparator.comparing(Message::kind)
            .thenComparingInt(Message::status)
            .thenComparingInt(message -> -message.rank());

    @SuppressWarnings("EnumOrdinal")
    static Message of(long word) {
      return new Message(Kind.values()[(int) (word >> 40)], (int) (word >> 32) & 0xff, (int) word);
    }

    @SuppressWarnings("EnumOrdinal")
    long word() {
      return (long) kind.ordinal() << 40 | (status & 0xffL) << 32 | rank;
    }
  }
}
