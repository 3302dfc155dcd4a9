package rapnet.eigen;

import java.util.Arrays;
import java.util.Optional;
import rapnet.analysis.Level;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Reduction;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Selection;
import rapnet.platform.Platform;
import rapnet.precond.PackedOperator;
import rapnet.solve.KnownModes;
import rapnet.solve.Purpose;
import rapnet.solve.Session;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * An eigenproblem on the CPU, where the dense kernels are. The session holds a preconditioner for
 * {@code A - shift M}, which may be on a device.
 *
 * @param matrix the problem's matrix, times {@code scale}, which is a power of two
 * @param rows maps the solver's rows to the user's
 * @param rootMass present for the normalised problem
 * @param zeroModes in storage order
 */
record PackedProblem(
    Session session,
    double shift,
    double scale,
    Backend backend,
    Backend.Space space,
    Backend.Matrix matrix,
    Selection rows,
    Backend.Diagonal rowNorm,
    Optional<Backend.Diagonal> rootMass,
    Optional<PenaltySweep> penalties,
    ZeroModes zeroModes) {
  /** Collective. */
  static PackedProblem of(
      Platform platform, Settings settings, Eigenproblem problem, KnownModes modes, double shift) {
    Workers workers = platform.workers();
    Session session =
        Session.open(
            platform,
            settings,
            shift == 0 ? problem.given().matrix() : problem.shifted(workers, shift),
            shift == 0 ? modes : modes.withNullVectors(new double[0][]),
            Purpose.ONE_MATRIX);
    session.settleTrial();
    Level level = session.solver().matrix().level();
    PackedOperator packed = session.solver().matrix().operator();
    boolean onCpu = packed.backend() instanceof CpuBackend;
    Backend backend = onCpu ? packed.backend() : new CpuBackend(workers);
    Backend.Space space = onCpu ? packed.space() : backend.space(level.matrix());
    Selection rows = Selection.of(problem.rows(), level.labels());
    double scale = problem.normalised() ? 1 : scaleOf(problem);

    DistributedMatrix own =
        withDiagonal(level.matrix(), rows.from(problem.given().summary().diagonal()));
    double[] mass = rows.from(problem.mass());
    double[] norm = rows.from(problem.rowNorm());
    double[] root = new double[mass.length];
    Arrays.setAll(root, row -> norm[row] > 0 ? Math.sqrt(mass[row] * Math.abs(packed.scale())) : 1);
    Selection stored =
        new Selection(rows.halo(), Permutations.select(rows.source(), ((RowOrder) space).row()));
    return new PackedProblem(
        session,
        shift,
        scale,
        backend,
        space,
        backend.pack(
            problem.normalised() ? Eigenproblem.divided(own, mass) : own,
            scale,
            space,
            space,
            Precision.DOUBLE),
        rows,
        backend.pack(
            Arrays.stream(norm).map(size -> size * scale).toArray(), space, Precision.DOUBLE),
        Optional.of(root)
            .filter(_ -> problem.normalised())
            .map(weights -> backend.pack(weights, space, Precision.DOUBLE)),
        PenaltySweep.of(
            problem, scale, given -> backend.pack(rows.from(given), space, Precision.DOUBLE)),
        problem.zeroModes().at(stored));
  }

  /** Collective. A scale midway between the extreme row norms, so that squares stay in range. */
  private static double scaleOf(Eigenproblem problem) {
    long[] extremes = {Double.MIN_EXPONENT, Double.MIN_EXPONENT};
    for (double norm : problem.rowNorm()) {
      if (norm > 0) {
        extremes[0] = Math.max(extremes[0], Math.getExponent(norm));
        extremes[1] = Math.max(extremes[1], -Math.getExponent(norm));
      }
    }
    problem.rows().comm().allReduce(extremes, extremes.length, Reduction.MAX);
    return Math.scalb(1.0, (int) (extremes[1] - extremes[0]) / 2);
  }

  /** Restores the unshifted diagonal exactly, which adding the shift back would not. */
  private static DistributedMatrix withDiagonal(DistributedMatrix matrix, double[] diagonal) {
    double[] value = matrix.local().value().clone();
    for (int row = 0; row < diagonal.length; row++) {
      int at = matrix.local().find(row, row);
      if (at >= 0) {
        value[at] = diagonal[row];
      }
    }
    return matrix.withValues(value);
  }
}
