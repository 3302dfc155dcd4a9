package rapnet.gnn.infer;

import java.util.List;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Corrections;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.Inference;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.Linear;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.Reweighting;
import rapnet.gnn.RowFeatures;
import rapnet.gnn.StandardArchitecture;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.kernel.Dense;
import rapnet.gnn.kernel.Elementwise;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/** The networks on the Vector API. */
public record CpuInference(Workers workers) implements Inference {
  // A batch's features and states stay in the first-level cache.
  private static final int BATCH_ROWS = 128;

  @Override
  public List<Corrections> infer(RapnetWeights weights, List<CompositeGraph> graphs) {
    return new RapnetInference(workers, weights).run(graphs);
  }

  @Override
  public List<Reweighting> infer(GeneralWeights weights, List<LevelGraph> graphs) {
    int mostNodes = graphs.stream().mapToInt(graph -> graph.aggregate().length).max().orElse(0);
    return graphs.stream().map(new GeneralInference(workers, weights, mostNodes)::run).toList();
  }

  @Override
  public float[] infer(StandardWeights weights, RowFeatures features) {
    List<Linear> layers = weights.perceptron();
    int width = weights.architecture().width();
    float[] outputs =
        new float
            [LocalSize.of((long) features.rows() * StandardArchitecture.OUTPUTS, "state values")];
    float[][][] scratch =
        new float[workers.threads()][2]
            [BATCH_ROWS * Math.max(width, StandardArchitecture.FEATURES)];
    workers.forEachBlock(
        features.rows(),
        BATCH_ROWS,
        (from, to, worker) -> {
          float[][] states = scratch[worker];
          features.write(from, to, states[0]);
          for (int layer = 0; layer < layers.size() - 1; layer++) {
            Dense.apply(
                layers.get(layer), states[layer % 2], 0, states[1 - layer % 2], 0, to - from);
            Elementwise.relu(states[1 - layer % 2], (to - from) * width);
          }
          Dense.apply(
              layers.getLast(), states[(layers.size() - 1) % 2], 0, outputs, from, to - from);
        });
    return outputs;
  }
}
