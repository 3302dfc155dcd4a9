package rapnet.gnn.infer;

import java.util.List;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Corrections;
import rapnet.gnn.Inference;
import rapnet.gnn.RapnetWeights;
import rapnet.threads.Workers;

/** The networks on the Vector API. */
public record CpuInference(Workers workers) implements Inference {
  @Override
  public List<Corrections> infer(RapnetWeights weights, List<CompositeGraph> graphs) {
    return new FastInference(workers, weights).run(graphs);
  }
}
