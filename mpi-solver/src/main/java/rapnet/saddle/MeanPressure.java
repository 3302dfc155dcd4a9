package rapnet.saddle;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.analysis.NullSpace;
import rapnet.analysis.RowSummary;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Fixes the pressure's free constant in each enclosed region. {@code B u} sums to zero there, so
 * the last block row requires that {@code C p + r_p} does too. A region where {@code C} vanishes is
 * <em>rigid</em> (incompressible): any constant solves it, and its mean is set to zero.
 */
final class MeanPressure {
  // A compliance this small beside the Schur complement would only magnify rounding errors.
  private static final double NEGLIGIBLE = 1e-14;

  private final Optional<NullSpace> nullSpace;
  private final Backend.Space shareSpace;
  private final Backend.Space totalSpace;
  private final Backend.Matrix fromResidual;
  private final Backend.Matrix fromCorrection;
  private final Backend.Matrix toTotals;
  private final Backend.Matrix toCorrection;

  /** Collective. Empty if no region is enclosed. {@code stiffness} is the size of A's diagonal. */
  static Optional<MeanPressure> of(
      Workers workers,
      Backend backend,
      WholeSystem whole,
      DistributedMatrix laplacian,
      DistributedMatrix compliance,
      double stiffness) {
    Level level = Level.finest(workers, laplacian, laplacian.rows().ownedIndices());
    RowSummary c = RowSummary.of(workers, compliance.local());
    double[] schur = new double[laplacian.rows().owned()];
    Arrays.setAll(schur, row -> level.summary().diagonal()[row] / stiffness + c.norm(row));
    return ConstantModes.of(workers, level)
        .map(
            constants ->
                new MeanPressure(workers, backend, whole, constants, laplacian, compliance, schur));
  }

  private MeanPressure(
      Workers workers,
      Backend backend,
      WholeSystem whole,
      ConstantModes constants,
      DistributedMatrix laplacian,
      DistributedMatrix compliance,
      double[] schur) {

    Regions regions = Regions.of(workers, compliance.rows(), constants);
    double[] weight = RowSummary.of(workers, compliance.transpose(workers).local()).sum();
    double[] mass = regions.sums(weight);
    double[] schurSum = regions.sums(schur);
    boolean[] rigid = new boolean[weight.length];
    double[] counted = new double[weight.length];
    for (int row = 0; row < weight.length; row++) {
      rigid[row] = Math.abs(mass[row]) <= NEGLIGIBLE * schurSum[row];
      counted[row] = rigid[row] ? 0 : 1;
      weight[row] = rigid[row] ? 1 : weight[row];
    }
    nullSpace = rigidModes(workers, whole, laplacian, counted);
    double[] total = regions.sums(weight);
    RowLayout shares = regions.toShares().rows();
    RowLayout totals = regions.toTotals().rows();
    shareSpace = backend.space(BlockSum.identity(shares));
    totalSpace = backend.space(BlockSum.identity(totals));
    fromResidual = weighedSums(workers, backend, whole, regions.toShares(), counted);
    fromCorrection = weighedSums(workers, backend, whole, regions.toShares(), weight);
    toTotals = backend.pack(regions.toTotals(), 1, totalSpace, shareSpace, Precision.DOUBLE);
    // Rows outside every region have no entry, and a total of zero.
    double[] shift = Arrays.stream(total).filter(sum -> sum != 0).map(sum -> -1 / sum).toArray();
    DistributedMatrix spread =
        BlockSum.placed(
            workers, regions.toRows().withValues(shift), whole.pressure(), Placement.all(totals));
    toCorrection = backend.pack(spread, 1, whole.space(), totalSpace, Precision.DOUBLE);
  }

  /** The null space of the whole system: a constant pressure in each rigid region. */
  Optional<NullSpace> nullSpace() {
    return nullSpace;
  }

  /** A collective step that, given a residual, shifts the pressures of its correction. */
  BiConsumer<Vector, Vector> shift(Workspace work) {
    Vector shares = work.vector(shareSpace, Precision.DOUBLE);
    Vector totals = work.vector(totalSpace, Precision.DOUBLE);
    return (residual, correction) -> {
      work.multiply(fromResidual, residual, shares);
      work.multiplyAdd(fromCorrection, correction, shares);
      work.multiply(toTotals, shares, totals);
      work.multiplyAdd(toCorrection, totals, correction);
    };
  }

  /**
   * Finds the null vectors as the constant modes of a matrix that is {@code B B^T} in the rigid
   * regions, and the identity in all other rows. {@code compliant} is zero for a rigid pressure,
   * and otherwise one.
   */
  private static Optional<NullSpace> rigidModes(
      Workers workers, WholeSystem whole, DistributedMatrix laplacian, double[] compliant) {
    CsrMatrix local = laplacian.local();
    double[] values = local.value().clone();
    double[] anchor = new double[whole.layout().owned()];
    Arrays.fill(anchor, 1);
    for (int row = 0; row < compliant.length; row++) {
      anchor[whole.pressure().position()[row]] = compliant[row];
      if (compliant[row] != 0) {
        Arrays.fill(values, local.rowStart()[row], local.rowStart()[row + 1], 0);
      }
    }
    Placement all = Placement.all(whole.layout());
    DistributedMatrix matrix =
        new BlockSum(whole.layout(), whole.layout())
            .add(1, BlockSum.identity(whole.layout()).withValues(anchor), all, all)
            .add(1, laplacian.withValues(values), whole.pressure(), whole.pressure())
            .sum(workers);
    Level level = Level.finest(workers, matrix, whole.layout().ownedIndices());
    return ConstantModes.of(workers, level).map(modes -> NullSpace.of(level, modes));
  }

  private Backend.Matrix weighedSums(
      Workers workers,
      Backend backend,
      WholeSystem whole,
      DistributedMatrix toShares,
      double[] weight) {
    CsrMatrix local = toShares.local();
    double[] values = new double[local.entries()];
    Arrays.setAll(values, entry -> weight[local.column()[entry]]);
    DistributedMatrix sums =
        BlockSum.placed(
            workers, toShares.withValues(values), Placement.all(toShares.rows()), whole.pressure());
    return backend.pack(sums, 1, shareSpace, whole.space(), Precision.DOUBLE);
  }
}
