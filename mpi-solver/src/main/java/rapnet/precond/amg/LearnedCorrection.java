package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.backend.Backend;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.Corrections;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.Reweighting;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.Weights;
import rapnet.threads.Workers;

/** Applies a trained network's corrections to a hierarchy from plain aggregation. */
public final class LearnedCorrection {
  private LearnedCorrection() {}

  /** Collective. */
  public static Hierarchy apply(
      Workers workers, Backend backend, Weights weights, Hierarchy plain) {
    return infer(workers, backend, weights, plain).apply(plain);
  }

  /**
   * Collective. Runs the network once. The result, which is collective too, applies its outputs to
   * that hierarchy or to a refreshed one.
   */
  public static UnaryOperator<Hierarchy> infer(
      Workers workers, Backend backend, Weights weights, Hierarchy plain) {
    return switch (weights) {
      case RapnetWeights rapnet -> {
        NetworkInput input = NetworkInput.of(workers, plain, rapnet.architecture().units());
        List<Corrections> corrections = backend.inference().infer(rapnet, input.graphs());
        yield levels -> correct(workers, rapnet.architecture(), corrections, levels);
      }
      case GeneralWeights general -> {
        List<LevelGraph> graphs = LevelGraphs.of(workers, plain);
        List<Reweighting> outputs = backend.inference().infer(general, graphs);
        yield levels -> reweight(workers, graphs, outputs, levels);
      }
      case StandardWeights _ ->
          throw new IllegalArgumentException("it runs while its hierarchy is built");
    };
  }

  /** The network sees the plain levels, but each level is summed from the reweighted one above. */
  private static Hierarchy reweight(
      Workers workers, List<LevelGraph> graphs, List<Reweighting> outputs, Hierarchy plain) {
    List<Level> levels = new ArrayList<>(List.of(plain.finest()));
    for (int depth = 0; depth < plain.transfers().size(); depth++) {
      ReweightedSum sum =
          new ReweightedSum(
              graphs.get(depth), plain.transfers().get(depth), plain.levels().get(depth + 1));
      levels.add(
          sum.apply(
              workers, levels.getLast().matrix().local().value(), outputs.get(depth).factor()));
    }
    List<double[]> smoothing = new ArrayList<>();
    for (Reweighting output : outputs) {
      double[] damping = new double[output.damping().length];
      Arrays.setAll(damping, row -> output.damping()[row]);
      smoothing.add(damping);
    }
    return new Hierarchy(List.copyOf(levels), plain.transfers(), List.copyOf(smoothing));
  }

  private static Hierarchy correct(
      Workers workers, Architecture architecture, List<Corrections> corrections, Hierarchy plain) {
    double[] scales = NetworkInput.scales(plain, architecture.units());
    Ablation ablation = architecture.ablation();
    List<Level> levels = new ArrayList<>(List.of(plain.finest()));
    List<Transfer> transfers = new ArrayList<>();
    for (int pair = 0; pair < corrections.size(); pair++) {
      Corrections output = corrections.get(pair);
      Transfer transfer = plain.transfers().get(pair);
      transfers.add(
          ablation == Ablation.TRANSFERS
              ? transfer
              : new Transfer(
                  shifted(transfer.prolongation(), output.prolongation()),
                  shifted(transfer.restriction(), output.restriction())));
      float[] coarse =
          ablation == Ablation.COARSE ? new float[output.coarse().length] : output.coarse();
      levels.add(
          corrected(
              workers,
              new CoarseUpdate(
                  plain.levels().get(pair + 1), architecture.units(), scales[pair + 1]),
              coarse));
    }
    return new Hierarchy(List.copyOf(levels), List.copyOf(transfers), List.of());
  }

  private static Level corrected(Workers workers, CoarseUpdate update, float[] output) {
    Level plain = update.level();
    double[] value = update.changes(output);
    for (int entry = 0; entry < value.length; entry++) {
      value[entry] += plain.matrix().local().value()[entry];
    }
    DistributedMatrix matrix = plain.matrix().withValues(value);
    return new Level(
        matrix, RowSummary.of(workers, matrix.local()), plain.labels(), plain.mass(), false);
  }

  private static DistributedMatrix shifted(DistributedMatrix matrix, float[] change) {
    double[] value = matrix.local().value().clone();
    for (int entry = 0; entry < value.length; entry++) {
      value[entry] += change[entry];
    }
    return matrix.withValues(value);
  }
}
