package rapnet.gnn.infer;

import java.util.List;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Corrections;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.Inference;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.Reweighting;
import rapnet.threads.Workers;

/** The networks on the Vector API. */
public record CpuInference(Workers workers) implements Inference {
  @Override
  public List<Corrections> infer(RapnetWeights weights, List<CompositeGraph> graphs) {
    return new FastInference(workers, weights).run(graphs);
  }

  @Override
  public List<Reweighting> infer(GeneralWeights weights, List<LevelGraph> graphs) {
    int mostNodes = graphs.stream().mapToInt(graph -> graph.aggregate().length).max().orElse(0);
    return graphs.stream().map(new GeneralInference(workers, weights, mostNodes)::run).toList();
  }
}
