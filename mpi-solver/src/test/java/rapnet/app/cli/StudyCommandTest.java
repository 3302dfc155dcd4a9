package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyCommandTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 | weak ~a.mtx --ranks 1 | a weak study needs --problem",
        "1 | weak --matrices ~a.mtx --ranks 1 | a.mtx: no such file",
        "1 | strong ~a.mtx --ranks 1 | a.mtx: no such file",
        "1 | strong --ranks 1 | give either a MATRIX file or --problem",
        "1 | strong --problem poisson2d:1k --ranks 1,0 | --ranks must be from 1",
        "1 | strong --problem poisson2d:1k --ranks 1 --metod agg | unknown option",
        "1 | strong --problem poisson2d:1k --ranks 1 --report r | --report cannot be passed on",
        "1 | strong --problem poisson2d:1k --ranks 1 --via ssh | --via must be one of",
        "1 | strong --problem poisson2d:1k --ranks 1 --run-limit 0 | --run-limit must be from 1",
        "2 | strong --problem poisson2d:1k --ranks 1 | without mpirun or srun"
      })
  void aMistakeIsFoundBeforeAnyRun(int ranks, String words, String message) {
    InProcess program = new InProcess(scratch);
    assertThat(program.run(ranks, "study " + words + " -o ~study")).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(program.err().toString()).hasLineCount(1).contains(message);
    assertThat(scratch).isEmptyDirectory();
  }
}
