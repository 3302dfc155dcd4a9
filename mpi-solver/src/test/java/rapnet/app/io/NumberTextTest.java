package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.fault.BadInputException;

class NumberTextTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-0.0",
        "0e999",
        ".5",
        "5.",
        "+1E+2",
        "1e23",
        "9007199254740993",
        "9999999999999999999",
        "18446744073709551616",
        "0.00000000000000000000000000012345678901234567890123",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "2.2250738585072011e-308",
        "4.9e-324",
        "2.4e-324",
        "1e999",
        "1e-99999999999",
        "1e00000000002",
        "1e4294967296"
      })
  void edgesAreRoundedAsTheJdkRoundsThem(String text) {
    assertReadsAsTheJdk(text);
  }

  @Test
  void randomDigitsAreRoundedAsTheJdkRoundsThem() {
    for (int trial = 0; trial < 100_000; trial++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(1, 26), 0, 10).forEach(text::append);
      text.insert(random.nextInt(text.length() + 1), '.');
      assertReadsAsTheJdk(text + "e" + random.nextInt(-345, 320));
    }
  }

  @Test
  void numbersBesideATieFallOnTheRightSide() {
    for (int trial = 0; trial < 4000; trial++) {
      double below = Math.scalb(random.nextDouble(1, 2), random.nextInt(-80, 80));
      BigDecimal tie = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
      assertReadsAsTheJdk(tie.toString());
      for (int digits = 17; digits <= 21; digits++) {
        assertReadsAsTheJdk(tie.round(new MathContext(digits, RoundingMode.UP)).toString());
        assertReadsAsTheJdk(tie.round(new MathContext(digits, RoundingMode.DOWN)).toString());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1.5D+02, 150", "1d-320, 1e-320", "0.25-100, 0.25e-100", "-NaN(ind), NaN"})
  void otherSpellingsAreRead(String text, double expected) {
    assertThat((Double) read(text)).isEqualTo((Double) expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-", ".", "e5", "1e", "1e+", "1d", "1f", "1.2.3", "1-2", "--1", "0x1p3", "in"})
  void malformedNumbersAreRefused(String text) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessage("the value '" + text + "' is not a number");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.0000000000000000e+00",
    "-0.00125, -1.2500000000000000e-03",
    "1200, 1.2000000000000000e+03",
    "0.30000000000000004, 3.0000000000000004e-01",
    "1e-300, 1.0000000000000000e-300",
    "-Infinity, -inf",
    "NaN, nan"
  })
  void vectorsAreWrittenWithSeventeenDigits(double value, String expected) {
    StringBuilder text = new StringBuilder();
    TextWriter.appendScientific(text, value);
    assertThat(text.toString()).isEqualTo(expected);
  }

  @Test
  void writtenNumbersReadBackExactly() {
    for (int trial = 0; trial < 30_000; trial++) {
      Double value =
          trial % 2 == 0
              ? Double.longBitsToDouble(random.nextLong())
              : Math.scalb(random.nextGaussian(), random.nextInt(-15, 60));
      StringBuilder padded = new StringBuilder();
      StringBuilder shortest = new StringBuilder();
      TextWriter.appendScientific(padded, value);
      TextWriter.appendShortest(shortest, value);
      assertThat((Double) read(padded.toString())).isEqualTo(value);
      assertThat((Double) read(shortest.toString())).isEqualTo(value);
    }
  }

  private static void assertReadsAsTheJdk(String text) {
    assertThat(Double.doubleToLongBits(read(text)))
        .as(text)
        .isEqualTo(Double.doubleToLongBits(Double.parseDouble(text)));
  }

  private static double read(String text) {
    byte[] line = (text + "\n").getBytes(ISO_8859_1);
    return new FieldScanner(line, 0, line.length, Dialect.BLANKS).nextDouble("value");
  }
}
