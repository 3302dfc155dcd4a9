package rapnet.comm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rapnet.comm.ThreadCommunicator.Address;
import rapnet.fault.EnvironmentException;

/** Runs a distributed program with a thread for each rank, to try many ranks on one machine. */
public final class ThreadRanks {
  private final Map<Address, BlockingQueue<Object>> queues = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();

  private ThreadRanks() {}

  /** The ranks' results in rank order. If a rank throws, the others stop and that is rethrown. */
  public static <T> List<T> call(int ranks, Function<Communicator, T> program) {
    ThreadRanks job = new ThreadRanks();
    Map<Integer, T> results = new ConcurrentHashMap<>();
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int rank = 0; rank < ranks; rank++) {
      Communicator comm = new ThreadCommunicator(job, "", rank, ranks);
      Runnable body =
          () -> {
            try {
              results.put(comm.rank(), program.apply(comm));
            } catch (RuntimeException | Error failure) {
              job.fail(failure);
            }
          };
      running.add(CompletableFuture.runAsync(body, Thread.ofPlatform().daemon()::start));
    }
    running.forEach(CompletableFuture::join);
    job.rethrowFailure();
    return List.copyOf(new TreeMap<>(results).values());
  }

  /** As {@link #call}, for a program without a result. */
  public static void run(int ranks, Consumer<Communicator> program) {
    call(
        ranks,
        comm -> {
          program.accept(comm);
          return true;
        });
  }

  void fail(Throwable cause) {
    firstFailure.compareAndSet(null, cause);
  }

  void rethrowFailure() {
    Throwable cause = firstFailure.get();
    if (cause instanceof RuntimeException exception) {
      throw exception;
    }
    if (cause instanceof Error error) {
      throw error;
    }
  }

  BlockingQueue<Object> queue(Address address) {
    return queues.computeIfAbsent(address, _ -> new LinkedBlockingQueue<>());
  }

  /** Waits for the next message, unless another rank fails meanwhile. */
  Object take(Address address) {
    try {
      while (true) {
        Object message = queue(address).poll(50, TimeUnit.MILLISECONDS);
        if (message != null) {
          return message;
        }
        if (firstFailure.get() != null) {
          throw new CancellationException("another rank failed");
        }
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new EnvironmentException("interrupted while waiting for a rank", interrupted);
    }
  }
}
