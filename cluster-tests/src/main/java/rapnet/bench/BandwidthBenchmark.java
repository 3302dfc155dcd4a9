package rapnet.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What memory gives one core, as a yardstick for the sweep: STREAM's triad, 12 bytes an entry. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class BandwidthBenchmark {
  private static final int ENTRIES = 10_000_000;

  private final float[] x = new float[ENTRIES];
  private final float[] b = new float[ENTRIES];
  private final float[] y = new float[ENTRIES];

  /** Moves 120 MB. */
  @Benchmark
  public float[] triad() {
    for (int i = 0; i < y.length; i++) {
      y[i] = b[i] + 0.5f * x[i];
    }
    return y;
  }
}
