package rapnet.app.io;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rapnet.app.io.Reading.BANNER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.comm.Communicator;
import rapnet.comm.ThreadRanks;
import rapnet.comm.Together;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ParallelReadingTest {
  private static final String SMALL = BANNER + "2 2 2\n1 1 3\n2 2 4\n";

  @TempDir Path directory;

  @Test
  void onlyPlainFilesAreReadInRanges() throws IOException {
    String marked = (char) 0xFEFF + SMALL;
    assertThat(isReadByAllRanks(SMALL.getBytes(UTF_8))).containsOnly(true);
    assertThat(isReadByAllRanks(marked.getBytes(UTF_8))).containsOnly(true);
    assertThat(isReadByAllRanks(marked.getBytes(UTF_16LE))).containsOnly(false);
    assertThat(isReadByAllRanks(Reading.gzip(marked))).containsOnly(false);
  }

  @Test
  void rankZerosVersionCountsWhateverTheOthersSee() throws Exception {
    String padding = "% the ends of the two versions are alike\n".repeat(200);
    String text = BANNER + padding + "2 2 2\n1 1 3\n" + padding + "2 2 4\n" + padding;
    Path file = Reading.file(directory, text);
    Path changed = Files.writeString(directory.resolve("changed"), text.replace("2 2 4", "2 2 5"));
    Files.setLastModifiedTime(changed, Files.getLastModifiedTime(file));
    Path pipe = directory.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    for (Path other : List.of(changed, pipe, directory, directory.resolve("missing"))) {
      List<Reading.Matrix> parts =
          ThreadRanks.call(
              3,
              comm ->
                  Reading.Matrix.partOf(
                      MatrixFiles.read(comm, Workers.SERIAL, comm.rank() == 1 ? other : file)));
      assertThat(Reading.Matrix.joining(parts).dense())
          .isDeepEqualTo(new double[][] {{3, 0}, {0, 4}});
    }
  }

  /** Ranges of a few bytes start and end at every kind of place, also between a CR and its LF. */
  @Test
  void rangesShareOutEveryLineOnce() {
    SplittableRandom random = new SplittableRandom(1);
    String[] symbols = {"a", "b", "\n", "\r", "\r\n", "c".repeat(4094), "d".repeat(9000)};
    for (int trial = 0; trial < 200; trial++) {
      String text =
          random
              .ints(random.nextInt(1, 20), 0, trial % 2 == 0 ? 5 : 7)
              .mapToObj(symbol -> symbols[symbol])
              .collect(Collectors.joining());
      Path file = Reading.file(directory, text);
      List<String> shares = ThreadRanks.call(2 + trial % 7, comm -> firstRound(comm, file));
      assertThat(shares.stream().flatMap(String::lines).toList()).isEqualTo(text.lines().toList());
      assertThat(shares).allMatch(share -> share.matches("(?s)|.*[\r\n]"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"general", "symmetric"})
  void duplicatesCrowdedOnOneRankKeepTheirBits(String symmetry) throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    StringBuilder text = new StringBuilder(BANNER.replace("general", symmetry) + "90 90 100000\n");
    for (int entry = 0; entry < 100_000; entry++) {
      int column = 1 + random.nextInt(entry % 50 == 0 ? 90 : 3);
      text.append(
          (1 + random.nextInt(Math.min(column, 2)))
              + " "
              + column
              + " "
              + random.nextGaussian()
              + "\n");
    }
    Path file = Reading.file(directory, text.toString());
    Reading.Matrix serial = Reading.matrix(file, 1, 1);
    assertThat(Reading.matrix(file, 2, 3)).isEqualTo(serial);
    assertThat(Reading.matrix(file, 7, 1)).isEqualTo(serial);
    Path compressed = Reading.file(directory, Reading.gzip(text.toString()));
    assertThat(Reading.matrix(compressed, 7, 1)).isEqualTo(serial);
  }

  @Test
  void faultsKeepTheirOrderOverRoundsAndEarlySums() {
    String banner = BANNER.replace("general", "symmetric");
    String body = "9 9 300003\n3 1 1\n1 3 1\n" + "2 1 1\n".repeat(300_000);
    assertThat(Reading.refusal(Reading.file(directory, banner + body + "1 2 1\n")))
        .contains("both (1, 3) and (3, 1)");
    assertThat(Reading.refusal(Reading.file(directory, banner + body + "1 2 x\n")))
        .endsWith("line 300005: the value 'x' is not a number");
  }

  @Test
  void theLongestLineIsTheSameInRanges() {
    String start = BANNER + "1 1 2\n1 1 1\n";
    String longest = "%".repeat(LineReader.LARGEST_BLOCK - 2) + "\n";
    assertThat(Reading.matrix(Reading.file(directory, start + longest + "1 1 1")).dense())
        .isDeepEqualTo(new double[][] {{2}});
    for (String more : List.of("%", "%".repeat(3 * LineReader.LARGEST_BLOCK))) {
      assertThat(Reading.refusal(Reading.file(directory, start + more + longest + "x")))
          .endsWith("line 4: the line is longer than 4 MB");
    }
  }

  @Test
  void aFileThatShrinksIsRefusedOnEveryRank() {
    Path file = Reading.file(directory, SMALL);
    ThreadRanks.run(
        3,
        comm -> {
          try (Input input = new Input(comm, file)) {
            EntrySource source = Formats.matrix(input, Workers.SERIAL, ReadOptions.MATRIX_ALONE);
            Together.onFirstRank(comm, () -> Reading.file(directory, BANNER));
            assertThatThrownBy(() -> source.batches().forEach(_ -> {}))
                .hasMessageEndingWith("cut short while it was read");
          }
        });
  }

  @Test
  void aFloodForOneRankArrivesInOrderAndInShares() {
    int each = 10_000;
    ThreadRanks.run(
        7,
        comm -> {
          Entries batch = Entries.allocate(each);
          Arrays.setAll(batch.column(), entry -> (long) each * comm.rank() + entry);
          Delivery delivery = new Delivery(RowLayout.even(comm, 7), 14L * each);
          List<Entries> parts = new ArrayList<>();
          delivery.sendAll(receiver -> receiver.accept(batch), parts::add);
          assertThat(parts).allMatch(part -> part.size() <= 3 * each);
          assertThat(parts.stream().flatMapToLong(part -> Arrays.stream(part.column())).toArray())
              .isEqualTo(LongStream.range(0, comm.rank() == 0 ? 7L * each : 0).toArray());
        });
  }

  private List<Boolean> isReadByAllRanks(byte[] content) {
    Path file = Reading.file(directory, content);
    return ThreadRanks.call(
        3,
        comm -> {
          try (Input input = new Input(comm, file)) {
            return input.isReadByAllRanks();
          }
        });
  }

  private static String firstRound(Communicator comm, Path file) {
    try (Input input = new Input(comm, file)) {
      StringBuilder share = new StringBuilder();
      input.forEachRound(
          LineReader.LARGEST_BLOCK, lines -> share.append(new String(lines, UTF_8)).length());
      return share.toString();
    }
  }
}
