package rapnet.cli;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.fault.EnvironmentException;

/** Small questions to the machine. Each answers in words, or throws with the remedy. */
final class Probes {
  private Probes() {}

  static String jdk() {
    return "%s (%s) in %s"
        .formatted(
            Runtime.version(), System.getProperty("java.vendor"), System.getProperty("java.home"));
  }

  static String vectors() {
    VectorSpecies<Float> species = FloatVector.SPECIES_PREFERRED;
    return "%d bits, %d floats".formatted(species.vectorBitSize(), species.length());
  }

  static String heap() {
    return "up to %d MB in each process".formatted(Runtime.getRuntime().maxMemory() >> 20);
  }

  /** For a question to {@code whom} that may hang in native code, where it is then left. */
  static String within(Duration limit, String whom, Supplier<String> probe) {
    try {
      return CompletableFuture.supplyAsync(probe, task -> Thread.ofPlatform().daemon().start(task))
          .orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS)
          .join();
    } catch (CompletionException wrapped) {
      switch (wrapped.getCause()) {
        case TimeoutException _ ->
            throw new EnvironmentException(
                whom
                    + " gave no answer in "
                    + limit.toSeconds()
                    + " s: repair it, or solve with --backend cpu",
                wrapped);
        case RuntimeException failure -> throw failure;
        case Error failure -> throw failure;
        case null, default -> throw wrapped;
      }
    }
  }
}
