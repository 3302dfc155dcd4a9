package rapnet.app.paper;

import static rapnet.config.Settings.OVERCORRECTION;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import rapnet.app.gallery.Family;
import rapnet.app.gallery.RightSides;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** One generated system with its right-hand sides. Every method here is collective. */
final class SampleSystem {

  private final PreparedMatrix matrix;
  private final double preparationSeconds;
  private final Map<RightSides.Kind, double[][]> rightSides = new EnumMap<>(RightSides.Kind.class);
  private final boolean rightSidesDiffer;

  SampleSystem(Communicator comm, Workers workers, Family family, int rows, long seed) {

    DistributedMatrix generated = family.generate(comm, workers, rows, seed);
    double[][] manufactured =
        new RightSides(RightSides.Kind.MANUFACTURED, 1).generate(workers, generated, seed);
    double[][] random =
        new RightSides(RightSides.Kind.RANDOM, 1).generate(workers, generated, seed);
    rightSides.put(RightSides.Kind.MANUFACTURED, manufactured);
    rightSides.put(RightSides.Kind.RANDOM, random);
    rightSidesDiffer = comm.any(!Arrays.deepEquals(manufactured, random));
    long start = System.nanoTime();
    matrix = PreparedMatrix.of(workers, new CpuBackend(workers), generated);
    preparationSeconds = secondsSince(start);
  }

  /** Sets up once for each distinct factor, and runs each protocol with its own. */
  Measurement measure(Settings options, Map<Protocol, Double> factors, int mostIterations) {
    Map<Protocol, Measurement.Run> runs = new EnumMap<>(Protocol.class);
    double setupSeconds = 0;
    double complexity = 0;
    for (double factor : new TreeSet<>(factors.values())) {
      long start = System.nanoTime();
      Solver solver = Solver.setUp(matrix, options.with(OVERCORRECTION, factor));
      setupSeconds = preparationSeconds + secondsSince(start);
      complexity = solver.setup().preconditioner().operatorComplexity();
      for (Map.Entry<Protocol, Double> wanted : new TreeMap<>(factors).entrySet()) {
        if (wanted.getValue() == factor) {
          Protocol protocol = wanted.getKey();
          // On a singular nonsymmetric matrix, a random right-hand side is a manufactured one.
          Measurement.Run same = rightSidesDiffer ? null : runs.get(protocol.manufactured());
          runs.put(
              protocol,
              same != null && same.factor() == factor
                  ? same
                  : run(solver, protocol, factor, mostIterations));
        }
      }
    }
    DistributedMatrix finest = matrix.level().matrix();
    return new Measurement(
        finest.rows().total(), finest.countEntries(), complexity, setupSeconds, runs);
  }

  boolean rightSidesDiffer() {
    return rightSidesDiffer;
  }

  private Measurement.Run run(Solver solver, Protocol protocol, double factor, int mostIterations) {
    double[][] b = Objects.requireNonNull(rightSides.get(protocol.rightSide()));
    SolveResult result =
        solver
            .withKrylov(protocol.krylov(), Protocol.RESTART)
            .solve(b, null, StopRule.of(Protocol.TOLERANCE, mostIterations));
    return Measurement.Run.of(result.columns().getFirst(), factor);
  }

  private double secondsSince(long start) {
    return matrix.level().comm().reduce((System.nanoTime() - start) * 1e-9, Reduction.MAX);
  }
}
