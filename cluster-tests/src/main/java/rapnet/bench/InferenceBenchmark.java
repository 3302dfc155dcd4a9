package rapnet.bench;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import rapnet.analysis.Level;
import rapnet.backend.Backend;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Corrections;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.RapnetWeights;
import rapnet.model.Models;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.NetworkInput;
import rapnet.reference.ReferenceNetwork;
import rapnet.threads.Workers;

/** The shipped geometric2d network on one thread: a back end's against the reference. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 2)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class InferenceBenchmark {
  @Param("16k")
  public String rows;

  @Param("5")
  public int levels;

  @Param("cpu")
  public String backend;

  private final RapnetWeights weights = (RapnetWeights) Models.load("geometric2d").weights();
  private final ReferenceNetwork network = new ReferenceNetwork(weights);
  private Backend chosen;
  private List<CompositeGraph> graphs;

  @Setup
  public void prepare() {
    chosen = Backends.named(backend);
    DistributedMatrix matrix = Inputs.wellOrdered("geometric2d:" + rows);
    Level finest = Level.finest(Workers.SERIAL, matrix, matrix.rows().ownedIndices());
    Hierarchy plain = Hierarchy.aggregate(Workers.SERIAL, finest, levels, 1);
    graphs = NetworkInput.of(Workers.SERIAL, plain, weights.architecture().units()).graphs();
  }

  @Benchmark
  public List<Corrections> fast() {
    return chosen.inference().infer(weights, graphs);
  }

  @Benchmark
  public List<Map<EdgeKind, double[]>> reference() {
    return network.run(graphs);
  }
}
