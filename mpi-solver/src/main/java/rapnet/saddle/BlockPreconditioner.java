package rapnet.saddle;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.platform.Platform;
import rapnet.precond.Preconditioner;
import rapnet.threads.Workers;

/**
 * Where {@code B A = A_p B}, multiplying the system by {@code [I 0; B -A_p]} makes it triangular:
 *
 * <pre>
 * (B B^T + A_p C) e_p = B r_u - A_p r_p
 *               A e_u = r_u - B^T e_p
 * </pre>
 *
 * <p>Each scalar block's own preconditioner stands in for its inverse.
 */
record BlockPreconditioner(
    WholeSystem whole,
    LevelSize size,
    Step pressure,
    List<Direction> directions,
    Optional<MeanPressure> mean)
    implements Preconditioner {

  /** A scalar block, and the ways from the whole residual and to the whole correction. */
  record Step(ScalarBlock block, Backend.Matrix fromResidual, Backend.Matrix toCorrection) {}

  /** A velocity's step, and its block of {@code -B^T}. */
  record Direction(Step step, Backend.Matrix fromPressure) {}

  /** Collective. {@code commuted} makes {@code A_p} from {@code B B^T}. */
  static BlockPreconditioner setUp(
      Platform platform,
      Settings settings,
      SaddleBlocks blocks,
      UnaryOperator<DistributedMatrix> commuted) {
    Workers workers = platform.workers();
    Backend backend = platform.backend();
    List<ScalarBlock> velocities = new ArrayList<>();
    for (DistributedMatrix block : blocks.velocity()) {
      String name = "velocity block " + velocities.size();
      velocities.add(ScalarBlock.setUp(platform, settings, block, name));
    }
    List<DistributedMatrix> gradient =
        blocks.divergence().stream().map(block -> block.transpose(workers)).toList();
    DistributedMatrix laplacian =
        PressureOperators.laplacian(workers, blocks.divergence(), gradient);
    DistributedMatrix ap = commuted.apply(laplacian);
    ScalarBlock pressure =
        ScalarBlock.setUp(
            platform,
            settings,
            PressureOperators.eliminated(workers, laplacian, ap, blocks.compliance()),
            "the pressure block B B^T + A_p C");
    WholeSystem whole = WholeSystem.of(workers, backend, blocks, gradient);
    BlockSum elimination = new BlockSum(ap.rows(), whole.layout());
    List<Direction> directions = new ArrayList<>();
    for (int d = 0; d < velocities.size(); d++) {
      ScalarBlock block = velocities.get(d);
      Placement place = whole.velocity().get(d);
      elimination.add(1, blocks.divergence().get(d), pressure.rows(), place);
      DistributedMatrix selection =
          BlockSum.placed(workers, BlockSum.identity(block.rows().layout()), block.rows(), place);
      DistributedMatrix push =
          BlockSum.placed(workers, gradient.get(d), block.rows(), pressure.rows());
      directions.add(
          new Direction(
              step(workers, whole, block, place, selection),
              backend.pack(push, -1, block.space(), pressure.space(), Precision.DOUBLE)));
    }
    elimination.add(-1, ap, pressure.rows(), whole.pressure());
    double stiffness = 1 / Math.abs(velocities.getFirst().operator().scale());
    return new BlockPreconditioner(
        whole,
        LevelSize.of(whole.analysis().level().matrix()),
        step(workers, whole, pressure, whole.pressure(), elimination.sum(workers)),
        List.copyOf(directions),
        MeanPressure.of(workers, backend, whole, laplacian, blocks.compliance(), stiffness));
  }

  @Override
  public List<LevelSize> levels() {
    return List.of(size);
  }

  @Override
  public Optional<String> whyDouble() {
    return Optional.of("the unknowns have different units");
  }

  @Override
  public Action in(Workspace work) {
    ScalarBlock.Inverse p = new ScalarBlock.Inverse(pressure.block(), work);
    List<ScalarBlock.Inverse> velocities =
        directions.stream().map(d -> new ScalarBlock.Inverse(d.step().block(), work)).toList();
    BiConsumer<Vector, Vector> shift = mean.isPresent() ? mean.get().shift(work) : (_, _) -> {};
    return (residual, correction) -> {
      work.multiply(pressure.fromResidual(), residual, p.rightSide);
      p.apply();
      work.multiply(pressure.toCorrection(), p.solution, correction);
      // The velocities do not feel the shift, which may be huge, so they never see it.
      shift.accept(residual, correction);
      for (int d = 0; d < velocities.size(); d++) {
        Direction direction = directions.get(d);
        ScalarBlock.Inverse u = velocities.get(d);
        work.multiply(direction.step().fromResidual(), residual, u.rightSide);
        work.multiplyAdd(direction.fromPressure(), p.solution, u.rightSide);
        u.apply();
        work.multiplyAdd(direction.step().toCorrection(), u.solution, correction);
      }
    };
  }

  private static Step step(
      Workers workers,
      WholeSystem whole,
      ScalarBlock block,
      Placement place,
      DistributedMatrix fromResidual) {
    Backend backend = block.operator().backend();
    DistributedMatrix toCorrection =
        BlockSum.placed(workers, BlockSum.identity(block.rows().layout()), place, block.rows());
    return new Step(
        block,
        backend.pack(fromResidual, 1, block.space(), whole.space(), Precision.DOUBLE),
        backend.pack(toCorrection, 1, whole.space(), block.space(), Precision.DOUBLE));
  }
}
