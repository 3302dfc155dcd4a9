package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.fault.BadInputException;

class ProblemTest {
  @ParameterizedTest
  @CsvSource({
    "geometric2d:128k, GEOMETRIC_2D, 128000",
    "Geometric2D:1M, GEOMETRIC_2D, 1000000",
    "poisson2d:1.5m, POISSON_2D, 1500000",
    "poisson3d:27, POISSON_3D, 27",
    "poisson3d:8000m, POISSON_3D, 8000000000"
  })
  void suffixesArePowersOfTen(String text, Family family, long rows) {
    Problem problem = Problem.parse(text);
    assertThat(problem).isEqualTo(new Problem(family, rows));
    assertThat(Problem.parse(problem.toString())).isEqualTo(problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "geometric2d | FAMILY:ROWS",
        "laplace:10 | choose from geometric2d, poisson2d, poisson3d",
        "poisson2d: | whole number",
        "poisson2d:-5 | whole number",
        "poisson2d:2.5 | whole number",
        "poisson2d:3g | whole number",
        "poisson2d:0k | takes from 1 to",
        "geometric2d:3 | takes from 4 to",
        "geometric2d:5000m | not 5000000000",
        "poisson3d:18446744073709551617 | not 18446744073709551617"
      })
  void mistakesAreNamed(String text, String cause) {
    assertThatThrownBy(() -> Problem.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
