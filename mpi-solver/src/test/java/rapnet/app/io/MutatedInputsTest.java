package rapnet.app.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.model.Models;
import rapnet.threads.Workers;

/**
 * A damaged file is read or is refused in one line, alike on one rank and on three. The properties
 * {@code mutations} and {@code seed} make a longer or another run.
 */
class MutatedInputsTest {
  private static final int MUTATIONS = Integer.getInteger("mutations", 2000);
  private static final long SEED = Long.getLong("seed", 1);
  private static final Duration HANG = Duration.ofMinutes(1);
  private static final int ONE_IN_PARALLEL = 8;

  private static final Set<SoundFiles.Role> SAME_ON_ANY_RANKS =
      Set.of(SoundFiles.Role.MATRIX, SoundFiles.Role.VECTORS);

  @TempDir Path directory;

  /** A refusal, or a digest of what was read that does not depend on the ranks. */
  private record Outcome(String refusal, long digest) {}

  @Test
  void everyInputIsReadOrRefusedInOneLine() throws Exception {
    List<List<SoundFiles.Sample>> kinds = SoundFiles.byKind(directory);
    List<String> failures = new ArrayList<>();
    int refused = 0;
    ExecutorService reader =
        Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
    for (int trial = 0; trial < MUTATIONS && failures.size() < 20; trial++) {
      Mutator mutator = new Mutator(new SplittableRandom(SEED << 32 | trial));
      List<SoundFiles.Sample> kind = mutator.pick(kinds);
      SoundFiles.Sample sample = mutator.pick(kind);
      List<Path> files = lay(kind, sample, damaged(mutator, sample));
      boolean inParallel =
          trial % ONE_IN_PARALLEL == 0 && SAME_ON_ANY_RANKS.contains(sample.role());
      Future<Boolean> run =
          reader.submit(() -> isRefused(sample.role(), files.getFirst(), inParallel));
      try {
        refused += run.get(HANG.toSeconds(), TimeUnit.SECONDS) ? 1 : 0;
      } catch (ExecutionException failure) {
        Throwable cause = failure.getCause();
        failures.add(
            "trial %s, %s: %s at %s"
                .formatted(
                    trial,
                    sample.name(),
                    cause,
                    Stream.of(cause.getStackTrace())
                        .filter(frame -> frame.getClassName().startsWith("rapnet"))
                        .findFirst()));
      } catch (TimeoutException hang) {
        throw new AssertionError("trial %s, %s, hangs".formatted(trial, sample.name()), hang);
      }
      for (Path file : files) {
        Files.delete(file);
      }
    }
    reader.shutdown();
    System.out.printf(
        "%s of %s mutated inputs were refused, in a heap of %s MB%n",
        refused, MUTATIONS, Runtime.getRuntime().maxMemory() >> 20);
    assertThat(failures).isEmpty();
    assertThat(refused).isBetween(MUTATIONS / 2, MUTATIONS - MUTATIONS / 20);
  }

  private static byte[] damaged(Mutator mutator, SoundFiles.Sample sample) throws IOException {
    boolean inside = sample.name().endsWith(".npz") && mutator.random().nextBoolean();
    byte[] content =
        inside ? mutator.mutateInZip(sample.content()) : mutator.mutate(sample.content());
    // Compression hides the size, on which some checks rely.
    return sample.role() != SoundFiles.Role.MODEL && mutator.random().nextInt(8) == 0
        ? Packing.gzip(content)
        : content;
  }

  /** The damaged file, and after it hypre's other parts of the same matrix. */
  private List<Path> lay(List<SoundFiles.Sample> kind, SoundFiles.Sample sample, byte[] content)
      throws IOException {
    Path place = Files.createDirectories(directory.resolve("trial"));
    List<Path> files = new ArrayList<>(List.of(Reading.file(place, sample.name(), content)));
    for (SoundFiles.Sample other : kind) {
      if (!other.name().equals(sample.name()) && stem(other).equals(stem(sample))) {
        files.add(Reading.file(place, other.name(), other.content()));
      }
    }
    return files;
  }

  private static String stem(SoundFiles.Sample sample) {
    return sample.name().replaceFirst("\\.\\d{5}", "");
  }

  private static boolean isRefused(SoundFiles.Role role, Path file, boolean inParallel) {
    Outcome serial = outcome(new SingleProcess(), role, file);
    assertThat(serial.refusal().lines().count()).as(serial.refusal()).isLessThan(2);
    // Ranks that are threads share one heap, where each counts on its own.
    if (inParallel && !serial.refusal().contains("heap")) {
      List<Outcome> parts = ThreadRanks.call(3, comm -> outcome(comm, role, file));
      assertThat(parts).containsOnly(parts.getFirst());
      assertThat(parts.getFirst().digest())
          .as("%s, %s", serial, parts.getFirst())
          .isEqualTo(serial.digest());
    }
    return !serial.refusal().isEmpty();
  }

  private static Outcome outcome(Communicator comm, SoundFiles.Role role, Path file) {
    try {
      long digest =
          switch (role) {
            case MODEL -> Models.load(file.toString()).weights().parameters().count();
            case MATRIX ->
                digest(MatrixFiles.load(comm, Workers.SERIAL, file, ReadOptions.USUAL).matrix());
            case PARTITION -> 2L * PartitionFiles.read(RowLayout.even(comm, 4), file).length;
            case VECTORS -> digest(RowLayout.even(comm, 4), file);
          };
      return new Outcome("", comm.reduce(digest, Reduction.SUM) | 1);
    } catch (BadInputException refusal) {
      return new Outcome(refusal.getMessage(), 0);
    }
  }

  private static long digest(DistributedMatrix matrix) {
    return Reading.Matrix.partOf(matrix).entries().stream()
        .mapToLong(entry -> 2L * entry.hashCode())
        .sum();
  }

  private static long digest(RowLayout rows, Path file) {
    double[][] columns = VectorFiles.read(rows, file);
    long sum = 0;
    for (int column = 0; column < columns.length; column++) {
      for (int row = 0; row < rows.owned(); row++) {
        sum += 2L * new Reading.Entry(rows.first() + row, column, columns[column][row]).hashCode();
      }
    }
    return sum;
  }
}
