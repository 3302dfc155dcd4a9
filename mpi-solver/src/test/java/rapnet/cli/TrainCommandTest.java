package rapnet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.comm.SingleProcess;
import rapnet.model.Models;

class TrainCommandTest {
  private static final String TINY =
      "train --family geometric2d --width 16 --layers 2 --rows 300 --validation-rows 600 --levels 3 --training-levels 3 --steps 4 -o ";

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", " --architecture general"})
  void theRecordedCommandRepeatsTheModel(String option) throws IOException {
    Path first = folder.resolve("first");
    Path second = folder.resolve("second");
    assertThat(rapnet(TINY + first + option)).isZero();

    String command = Models.load(first.toString()).command();
    assertThat(rapnet(command.replace("rapnet ", "").replace("MODEL", second.toString()))).isZero();

    assertThat(second).hasBinaryContent(Files.readAllBytes(first));
    assertThat(folder.resolve("first.checkpoint")).doesNotExist();
    assertThat(rapnet("solve --problem geometric2d:500 --model " + first)).isZero();
    assertThat(out.toString()).contains("step 4 of 4", "model " + first);
  }

  @Test
  void trainsOnPatchesOfTheUsersFiles() {
    Path matrix = folder.resolve("it's.mtx");
    Path model = folder.resolve("model");
    assertThat(rapnet("generate poisson2d:900 -o " + matrix)).isZero();

    assertThat(rapnet(TINY.replace("--family geometric2d", matrix.toString()) + model)).isZero();

    assertThat(Models.load(model.toString()).command()).contains("it'\\''s.mtx'");
    assertThat(rapnet("solve " + matrix + " --fallback off --model " + model)).isZero();
    assertThat(rapnet(TINY + model + " " + matrix)).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(rapnet("train " + matrix + " -o " + matrix)).isEqualTo(ExitStatus.BAD_INPUT);
  }

  @Test
  void anUnfinishedRunIsNotOverwritten() throws IOException {
    Path checkpoint = Files.writeString(folder.resolve("model.checkpoint"), "hours of work");

    assertThat(rapnet(TINY + folder.resolve("model"))).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(rapnet(TINY + folder.resolve("model") + " --resume"))
        .isEqualTo(ExitStatus.BAD_INPUT);

    assertThat(err.toString()).contains("add --resume", "not a safetensors file");
    assertThat(checkpoint).hasContent("hours of work");
  }

  @ParameterizedTest
  @CsvSource({
    "--rate 2, learning rate",
    "--coarse direct, jacobi:N",
    "--batch 0, at least 1",
    "--architecture general --units global, neither --units",
    "--loss krylov --margin 0.1, no margin"
  })
  void badRecipesAreRefused(String option, String cause) {
    assertThat(rapnet(TINY + folder.resolve("model") + " " + option))
        .isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(err.toString()).contains(cause).hasLineCount(1);
  }

  private int rapnet(String line) {
    return Main.run(
        new SingleProcess(), new PrintWriter(out), new PrintWriter(err), line.split(" ", -1));
  }
}
