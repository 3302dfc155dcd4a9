package rapnet.bench;

import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.FAMILY;
import static rapnet.config.Settings.METHOD;

import java.util.Locale;
import rapnet.Method;
import rapnet.app.gallery.Problem;
import rapnet.app.gallery.RightSides;
import rapnet.backend.Backend;
import rapnet.backend.device.Device;
import rapnet.backend.device.DeviceBackend;
import rapnet.backend.device.DeviceMemory;
import rapnet.comm.ThreadRanks;
import rapnet.config.Labels;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.platform.Platform;
import rapnet.solve.KnownModes;
import rapnet.solve.Purpose;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** Tabulates what TornadoVM's profiler sees of an iteration. Threads stand in for the ranks. */
public final class DeviceTraffic {
  private static final int FEWER = 2;
  private static final int MORE = 6;

  private final DeviceMemory memory = Backends.firstDevice();
  private final Backend backend = new DeviceBackend(Workers.SERIAL, memory);
  private long compilations;
  private double compileSeconds;

  private DeviceTraffic() {}

  public static void main(String[] args) {
    DeviceTraffic traffic = new DeviceTraffic();
    System.out.println("| Problem | Method | Ranks | Launches | kB to the device | kB back |");
    System.out.println("|---|---|---|---|---|---|");
    for (int ranks = 1; ranks <= 2; ranks++) {
      for (String problem : new String[] {"poisson2d:16k", "poisson2d:256k"}) {
        traffic.tabulate(problem, Method.RAPNET, ranks);
      }
    }
    traffic.tabulate("poisson2d:256k", Method.AGG, 1);
    traffic.tabulate("geometric2d:16k", Method.RAPNET, 1);
    System.out.printf(
        Locale.ROOT,
        "%nEach for one rank and one iteration. All of these runs compiled %d kernels, in %.1f s.%n",
        traffic.compilations,
        traffic.compileSeconds);
  }

  private void tabulate(String problem, Method method, int ranks) {
    Device.Usage fewer = profile(Problem.parse(problem), method, ranks, FEWER);
    Device.Usage more = profile(Problem.parse(problem), method, ranks, MORE);
    double share = 1.0 / ((MORE - FEWER) * ranks);
    System.out.printf(
        Locale.ROOT,
        "| `%s` | `%s` | %d | %.0f | %.0f | %.1f |%n",
        problem,
        Labels.of(method),
        ranks,
        share * (more.launches() - fewer.launches()),
        1e-3 * share * (more.bytesIn() - fewer.bytesIn()),
        1e-3 * share * (more.bytesOut() - fewer.bytesOut()));
  }

  private Device.Usage profile(Problem problem, Method method, int ranks, int iterations) {
    Settings options =
        Settings.DEFAULTS
            .with(METHOD, method)
            .with(FAMILY, problem.family().label())
            .with(FALLBACK, false);
    Runnable solve =
        () ->
            ThreadRanks.run(
                ranks,
                comm -> {
                  DistributedMatrix matrix =
                      problem.family().generate(comm, Workers.SERIAL, problem.rows(), 1);
                  double[][] b =
                      new RightSides(RightSides.Kind.RANDOM, 1).generate(Workers.SERIAL, matrix, 1);
                  SolveResult _ =
                      Solver.setUp(
                              new Platform(comm, Workers.SERIAL, backend),
                              options,
                              matrix,
                              KnownModes.NONE,
                              Purpose.ONE_MATRIX)
                          .solve(b, null, StopRule.of(0, iterations));
                });
    Device.Usage usage = memory.device().profile(solve);
    compilations += usage.compilations();
    compileSeconds += usage.compileSeconds();
    return usage;
  }
}
