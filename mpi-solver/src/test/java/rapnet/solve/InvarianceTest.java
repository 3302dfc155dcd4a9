package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.PARTITION;

import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import rapnet.Method;
import rapnet.config.Partition;
import rapnet.config.Settings;
import rapnet.precond.Preconditioner;
import rapnet.precond.amg.Sample;

/** Neither the units of a system nor the ranks that hold its rows change how it is solved. */
class InvarianceTest {
  private static final int TRIES = 40;
  private static final int REPEATS = 8;
  private static final StopRule RULE = StopRule.of(1e-6, 1000);

  /** A method on a matrix. */
  record Subject(HardCase kind, int side, Method method) {
    Trial on(int ranks, Partition.Kind partition) {
      Settings options = Settings.DEFAULTS.with(METHOD, method).with(EXPECTED_SOLVES, 1);
      return Trial.of(ranks, options.with(PARTITION, new Partition(partition))).until(RULE);
    }

    /** With the matrix and the right-hand side times those factors. */
    SolveResult solve(Trial trial, int variant, double matrixFactor, double rightSideFactor) {
      Sample matrix = kind.matrix(side + variant);
      double[] b =
          Arrays.stream(matrix.multiply(matrix.normal(side)))
              .map(value -> rightSideFactor * value)
              .toArray();
      SolveResult result = trial.solve(matrix.times(matrixFactor), b);
      assertThat(result.converged()).isTrue();
      return result;
    }
  }

  @Provide
  Arbitrary<Subject> subjects() {
    return Combinators.combine(
            Arbitraries.of(HardCase.class),
            Arbitraries.integers().between(4, 18),
            Arbitraries.of(Method.class))
        .as(Subject::new)
        .filter(subject -> subject.kind().semidefinite || subject.method() != Method.DIRECT);
  }

  @Provide
  Arbitrary<Double> factors() {
    return Combinators.combine(
            Arbitraries.of(-1, 1), Arbitraries.integers().between(-100_000, 100_000))
        .as((sign, thousandths) -> sign * Math.pow(10, thousandths / 1000.0));
  }

  @Property(tries = TRIES, seed = "1")
  void signsAndPowersOfTwoChangeNoDigit(
      @ForAll("subjects") Subject subject,
      @ForAll("factors") double ofMatrix,
      @ForAll("factors") double ofRightSide) {
    double matrixFactor = Math.scalb(Math.signum(ofMatrix), Math.getExponent(ofMatrix));
    double rightSideFactor = Math.scalb(Math.signum(ofRightSide), Math.getExponent(ofRightSide));
    Trial trial = subject.on(1, Partition.Kind.ROWS);
    for (int variant = 0; variant < REPEATS; variant++) {
      SolveResult plain = subject.solve(trial, variant, 1, 1);
      SolveResult scaled = subject.solve(trial, variant, matrixFactor, rightSideFactor);
      assertThat(scaled.iterations()).isEqualTo(plain.iterations());
      assertThat(unscaled(scaled, matrixFactor / rightSideFactor))
          .containsExactly(plain.solutions()[0], within(0.0));
    }
  }

  @Property(tries = TRIES, seed = "2")
  void anyFactorsLeaveTheIterations(
      @ForAll("subjects") Subject subject,
      @ForAll("factors") double ofMatrix,
      @ForAll("factors") double ofRightSide) {
    Trial trial = subject.on(1, Partition.Kind.ROWS);
    for (int variant = 0; variant < REPEATS; variant++) {
      assertAlike(
          subject,
          subject.solve(trial, variant, ofMatrix, ofRightSide),
          ofMatrix / ofRightSide,
          subject.solve(trial, variant, 1, 1));
    }
  }

  @Property(tries = TRIES, seed = "3")
  void anyPartitionLeavesTheIterations(
      @ForAll("subjects") Subject subject,
      @ForAll @IntRange(min = 2, max = 5) int ranks,
      @ForAll boolean moved) {
    Trial spread = subject.on(ranks, moved ? Partition.Kind.NONZEROS : Partition.Kind.ROWS);
    for (int variant = 0; variant < REPEATS; variant++) {
      assertAlike(
          subject,
          subject.solve(spread, variant, 1, 1),
          1,
          subject.solve(subject.on(1, Partition.Kind.ROWS), variant, 1, 1));
    }
  }

  /** Other rounding errors may move the last step, and a long iteration a little more. */
  private static void assertAlike(
      Subject subject, SolveResult changed, double factor, SolveResult plain) {
    assertThat(changed.setup().plan().describe()).isEqualTo(plain.setup().plan().describe());
    assertThat(changed.setup().preconditioner().levels())
        .map(Preconditioner.LevelSize::rows)
        .isEqualTo(
            plain.setup().preconditioner().levels().stream()
                .map(Preconditioner.LevelSize::rows)
                .toList());
    assertThat(changed.iterations())
        .isCloseTo(plain.iterations(), within(1 + plain.iterations() / 20));
    // Without symmetry, nothing singles out one of the solutions of a singular system.
    boolean unique = subject.kind().semidefinite || !HardCase.SINGULAR.contains(subject.kind());
    if (unique && changed.iterations() == plain.iterations()) {
      double[] x = plain.solutions()[0];
      assertThat(unscaled(changed, factor)).containsExactly(x, within(1e-3 * Sample.norm(x)));
    }
  }

  private static double[] unscaled(SolveResult result, double factor) {
    return Arrays.stream(result.solutions()[0]).map(value -> factor * value).toArray();
  }
}
