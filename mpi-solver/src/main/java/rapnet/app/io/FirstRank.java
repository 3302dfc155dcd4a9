package rapnet.app.io;

import com.google.gson.Gson;
import java.util.Optional;
import java.util.function.Supplier;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Together;

/** Runs work on rank 0 alone. Every method is collective, and a failure reaches every rank. */
final class FirstRank {
  private FirstRank() {}

  /** Returns the result on rank 0, and nothing on the others. */
  static <T> Optional<T> keep(Communicator comm, Supplier<T> work) {
    return Together.get(comm, () -> comm.rank() == 0 ? Optional.of(work.get()) : Optional.empty());
  }

  /** Returns the text on every rank. */
  static String broadcast(Communicator comm, Supplier<String> work) {
    String text = keep(comm, work).orElse("");
    return comm.size() == 1 ? text : Gather.everywhere(comm, text);
  }

  /** Returns the result on every rank. It travels as JSON, so it must be small and plain data. */
  static <T> T broadcast(Communicator comm, Class<T> type, Supplier<T> work) {
    if (comm.size() == 1) {
      return work.get();
    }
    Gson gson = new Gson();
    return gson.fromJson(broadcast(comm, () -> gson.toJson(work.get())), type);
  }
}
