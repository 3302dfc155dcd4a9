package rapnet.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.dist.DistributedMatrix;

/**
 * A hierarchy packed for a back end. It is immutable; a {@link Cycle} holds what a solve changes.
 *
 * @param links between each stage and the next
 * @param inverse of the coarsest stage, if that is solved directly
 * @param whyDouble present if the cycle runs in double precision
 */
public record Multigrid(
    CycleSettings settings,
    List<Stage> stages,
    List<Link> links,
    Backend.@Nullable Matrix inverse,
    Optional<String> whyDouble,
    boolean symmetric) {

  /** Visiting a level twice must not cost more than this share of the work on the one above. */
  private static final double MOST_REPEATED_WORK = 0.75;

  /** One level, and its size on all ranks. */
  public record Stage(
      Backend.Space space,
      Backend.Matrix matrix,
      Backend.Diagonal weights,
      long rows,
      long entries) {}

  /** The way to the next level, and whether the cycle goes there twice. */
  public record Link(Backend.Matrix prolongation, Backend.Matrix restriction, boolean twice) {}

  /** Collective. {@code insistOnDouble} gives a reason to pass over single precision. */
  public static Multigrid pack(
      PackedOperator operator,
      Hierarchy hierarchy,
      CycleSettings settings,
      Optional<String> insistOnDouble) {
    DistributedMatrix inverse =
        settings.coarse().isDirect()
            ? CoarseInverse.of(hierarchy.coarsest(), operator.scale())
            : null;
    Optional<String> whyDouble =
        insistOnDouble.or(() -> PrecisionChoice.needOfDouble(hierarchy, inverse, operator.scale()));
    Precision precision = whyDouble.isPresent() ? Precision.DOUBLE : Precision.SINGLE;
    List<Stage> stages = new ArrayList<>();
    for (Level level : hierarchy.levels()) {
      double[] weights = weights(hierarchy, stages.size(), settings.smoother(), operator.scale());
      stages.add(stage(operator, level, stages.isEmpty(), weights, precision));
    }
    Backend.Space coarsest = stages.getLast().space();
    return new Multigrid(
        settings,
        List.copyOf(stages),
        links(operator.backend(), hierarchy, stages, settings, precision),
        inverse == null ? null : operator.backend().pack(inverse, 1, coarsest, coarsest, precision),
        whyDouble,
        hierarchy.coarsest().symmetric());
  }

  public Precision precision() {
    return whyDouble.isPresent() ? Precision.DOUBLE : Precision.SINGLE;
  }

  /** The finest matrix in single precision, if the cycle has it so. */
  public Backend.@Nullable Matrix roundedFinest() {
    return whyDouble.isPresent() ? null : stages.getFirst().matrix();
  }

  /** The entries of all levels over those of the finest. */
  public double operatorComplexity() {
    long finest = stages.getFirst().entries();
    return finest == 0 ? 1 : (double) stages.stream().mapToLong(Stage::entries).sum() / finest;
  }

  private static double[] weights(Hierarchy hierarchy, int depth, Smoother smoother, double scale) {
    Level level = hierarchy.levels().get(depth);
    if (!hierarchy.smoothing().isEmpty()) {
      return Smoother.overNorms(hierarchy.smoothing().get(depth), level.summary(), scale);
    }
    return smoother == Smoother.CHEBYSHEV && depth == 0 && hierarchy.levels().size() > 1
        ? Chebyshev.weights(level, scale)
        : smoother.weights(level.summary(), scale);
  }

  private static Stage stage(
      PackedOperator operator, Level level, boolean finest, double[] weights, Precision precision) {
    Backend backend = operator.backend();
    Backend.Space space = finest ? operator.space() : backend.space(level.matrix());
    Backend.Matrix matrix;
    if (finest) {
      matrix = precision == Precision.DOUBLE ? operator.matrix() : backend.round(operator.matrix());
    } else {
      matrix = backend.pack(level.matrix(), operator.scale(), space, space, precision);
    }
    return new Stage(
        space,
        matrix,
        backend.pack(weights, space, precision),
        level.size(),
        level.matrix().countEntries());
  }

  private static List<Link> links(
      Backend backend,
      Hierarchy hierarchy,
      List<Stage> stages,
      CycleSettings settings,
      Precision precision) {
    List<Link> links = new ArrayList<>();
    double allowedEntries = (double) stages.getFirst().entries();
    for (int depth = 0; depth < hierarchy.transfers().size(); depth++) {
      Transfer transfer = hierarchy.transfers().get(depth);
      Backend.Space fine = stages.get(depth).space();
      Stage coarse = stages.get(depth + 1);
      allowedEntries *= MOST_REPEATED_WORK;
      boolean exact = depth == stages.size() - 2 && settings.coarse().isDirect();
      boolean twice =
          settings.shape() != CycleShape.V && !exact && 2.0 * coarse.entries() <= allowedEntries;
      allowedEntries /= twice ? 2 : 1;
      links.add(
          new Link(
              backend.pack(
                  transfer.prolongation(),
                  settings.overcorrection(),
                  fine,
                  coarse.space(),
                  precision),
              backend.pack(transfer.restriction(), 1, coarse.space(), fine, precision),
              twice));
    }
    return List.copyOf(links);
  }
}
