package rapnet.gnn;

import java.util.List;

/** The forward passes of the networks, on one back end. */
public interface Inference {
  /** Collective. The network's corrections for each pair of levels, finest first. */
  List<Corrections> infer(RapnetWeights weights, List<CompositeGraph> graphs);

  /** Collective. The network's output for each level. */
  List<Reweighting> infer(GeneralWeights weights, List<LevelGraph> graphs);

  /** Collective. The network's outputs for each row, one row after another. */
  float[] infer(StandardWeights weights, RowFeatures features);
}
