package rapnet.app.train;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rapnet.gnn.Architecture;
import rapnet.gnn.NetworkShape;

/**
 * Mean iterations on the validation systems. The paper's network has two: of the cycle alone, and
 * under GMRES(2). The others have one, under the Krylov method that a solve would choose.
 */
public record Score(List<Float> iterations) {
  /** Stands for the iterations of a solve that diverged. */
  static final double DIVERGED = 1e5;

  /** Checkpoints hold floats, and a resumed run must compare the same numbers. */
  static Score of(float... iterations) {
    return new Score(IntStream.range(0, iterations.length).mapToObj(i -> iterations[i]).toList());
  }

  /** Before the first validation. */
  static Score none(NetworkShape shape) {
    return new Score(
        Collections.nCopies(shape instanceof Architecture ? 2 : 1, Float.POSITIVE_INFINITY));
  }

  /** Whether the model is of use, if only as a preconditioner. */
  public boolean converges() {
    return Collections.min(iterations) < Validation.MOST_ITERATIONS;
  }

  /** Such as "12.0 alone and 9.5 under GMRES(2)", with {@code unit} after the first number. */
  public String describe(String unit) {
    return iterations.size() == 1
        ? String.format(Locale.ROOT, "%.1f%s under a Krylov method", iterations.getFirst(), unit)
        : String.format(
            Locale.ROOT,
            "%.1f%s alone and %.1f under GMRES(2)",
            iterations.getFirst(),
            unit,
            iterations.getLast());
  }

  /** Such as "12.0 / 9.5". */
  public String brief() {
    return iterations.stream()
        .map(count -> String.format(Locale.ROOT, "%.1f", count))
        .collect(Collectors.joining(" / "));
  }

  public boolean beats(Score other) {
    return product() < other.product();
  }

  float[] toArray() {
    float[] array = new float[iterations.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = iterations.get(i);
    }
    return array;
  }

  private double product() {
    return iterations.stream().mapToDouble(count -> count).reduce(1, (a, b) -> a * b);
  }
}
