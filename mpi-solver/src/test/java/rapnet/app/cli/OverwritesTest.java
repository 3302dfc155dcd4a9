package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverwritesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"A", "A.00000"})
  void anOutputMayNotReplaceAnotherPartOfTheInput(String input) throws IOException {
    Files.writeString(directory.resolve("A.00000"), "0 0 0 0\n0 0 1\n");
    Path second = Files.writeString(directory.resolve("A.00001"), "1 1 1 1\n1 1 1\n");
    InProcess program = new InProcess(directory);
    assertThat(program.run(2, "solve ~" + input + " --report ~A.00001")).isEqualTo(2);
    assertThat(program.err().toString()).hasLineCount(1).contains("would lose " + second);
    assertThat(second).hasContent("1 1 1 1\n1 1 1\n");
  }
}
