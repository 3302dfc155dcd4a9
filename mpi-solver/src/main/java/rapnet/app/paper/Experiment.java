package rapnet.app.paper;

import java.util.List;
import java.util.stream.Collectors;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.model.TrainedCycle;
import rapnet.precond.amg.CoarseSolve;

/** One family as the paper evaluates it, with the figures that the paper prints. */
public record Experiment(
    String family, int levels, int sweeps, int coarseSweeps, List<Size> sizes) {
  /** Stands for a figure that the paper does not give, or where nothing converged. */
  static final double NONE = Double.NaN;

  // The sweeps on a level too large to invert, as the paper uses for RAPNet on social hubs.
  private static final int SWEEPS_WHERE_STALLED = 100;

  public static final List<Experiment> ALL =
      List.of(
          new Experiment(
              "geometric2d",
              5,
              1,
              2,
              List.of(
                  new Size(128_000, of(160, 100, 83), of(48, 36, 36), 1.12, 1.11, untimed()),
                  new Size(256_000, of(161, 141, 83), of(48, 36, 37), 1.12, 1.11, untimed()),
                  new Size(512_000, of(163, 108, 84), of(48, 36, 37), 1.12, 1.12, untimed()),
                  new Size(1_000_000, of(163, 148, 84), of(49, 36, 37), 1.13, 1.12, untimed()))),
          new Experiment(
              "geometric3d",
              5,
              1,
              2,
              List.of(
                  new Size(
                      128_000, of(132, 63, 59), of(39, 30, 30), 1.05, 1.05, of(0.29, 0.73, 12.94)),
                  new Size(
                      256_000, of(142, 64, 64), of(41, 30, 31), 1.05, 1.05, of(0.59, 1.59, 26.14)),
                  new Size(
                      512_000,
                      of(145, 65, 71),
                      of(42, 32, 34),
                      1.05,
                      1.05,
                      of(1.25, 3.50, 62.72)))),
          new Experiment(
              "watts-strogatz",
              6,
              1,
              2,
              List.of(
                  new Size(128_000, of(419, 513, 302), of(462, 303, 109), 1.14, 1.13, untimed()),
                  new Size(256_000, of(409, 547, 299), of(501, 355, 119), 1.15, 1.13, untimed()),
                  new Size(512_000, of(446, 689, 317), of(472, 450, 123), 1.16, 1.13, untimed()),
                  new Size(
                      1_000_000, of(453, NONE, 325), of(549, 414, 130), 1.18, 1.13, untimed()))),
          new Experiment(
              "temporal-ba",
              5,
              1,
              2,
              List.of(
                  new Size(
                      200_000,
                      of(102, 467, 72),
                      of(28, 97, 38),
                      1.71,
                      1.65,
                      of(0.38, 28.68, 23.07)),
                  new Size(
                      400_000,
                      of(104, 216, 74),
                      of(28, 44, 41),
                      1.71,
                      1.65,
                      of(0.75, 57.01, 46.86)),
                  new Size(
                      600_000,
                      of(106, 90, 85),
                      of(28, 25, 44),
                      1.72,
                      1.65,
                      of(1.11, 84.61, 69.93)))),
          new Experiment(
              "social-hub",
              4,
              2,
              100,
              List.of(
                  new Size(
                      100_000, of(43, 500, 19), of(14, 16, 10), 1.49, 4.34, of(0.16, 42.98, 8.81)),
                  new Size(
                      200_000,
                      of(34, 528, 17),
                      of(13, 16, 10),
                      1.85,
                      8.91,
                      of(0.31, 175.53, 18.01)),
                  new Size(
                      300_000,
                      of(61, 978, 18),
                      of(13, 34, 9),
                      2.21,
                      13.80,
                      of(0.53, 973.16, 26.96)))),
          new Experiment(
              "anisotropic3d",
              5,
              1,
              2,
              List.of(
                  new Size(227_000, of(228, 132, 202), of(63, 60, 59), 1.37, 1.37, untimed()),
                  new Size(355_000, of(262, 151, 231), of(70, 66, 65), 1.35, 1.34, untimed()),
                  new Size(524_000, of(285, 164, 251), of(74, 71, 69), 1.34, 1.34, untimed()))),
          new Experiment(
              "advection3d",
              5,
              2,
              2,
              List.of(
                  new Size(
                      227_000,
                      of(NONE, 971, 73),
                      of(79, 45, 38),
                      1.31,
                      1.31,
                      of(0.54, 2.09, 25.22)),
                  new Size(
                      355_000, of(865, 791, 61), of(80, 41, 36), 1.28, 1.29, of(1.00, 3.77, 43.33)),
                  new Size(
                      524_000,
                      of(906, 875, 62),
                      of(80, 42, 38),
                      1.27,
                      1.28,
                      of(1.47, 5.53, 62.41)))));

  /** A figure for each of the paper's three methods. */
  public record ByMethod(double agg, double spsa, double rapnet) {}

  /** One row of the paper's tables. Its set-up times are those on a CPU. */
  public record Size(
      int rows,
      ByMethod alone,
      ByMethod gmres,
      double aggComplexity,
      double spsaComplexity,
      ByMethod setupSeconds) {
    /** A size that the paper does not have. */
    public static Size unpublished(int rows) {
      return new Size(rows, untimed(), untimed(), NONE, NONE, untimed());
    }
  }

  public static Experiment named(String family) {
    return ALL.stream()
        .filter(experiment -> experiment.family.equals(family))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the paper has no family '%s'; choose from %s"
                        .formatted(
                            family,
                            ALL.stream()
                                .map(Experiment::family)
                                .collect(Collectors.joining(", ")))));
  }

  public Experiment withSizes(List<Size> chosen) {
    return new Experiment(family, levels, sweeps, coarseSweeps, chosen);
  }

  /** The paper solves the coarsest level exactly for its baselines, and by sweeps for RAPNet. */
  Settings options(boolean learned) {
    CoarseSolve coarse =
        learned ? new CoarseSolve(coarseSweeps) : CoarseSolve.directOr(SWEEPS_WHERE_STALLED);
    return Settings.DEFAULTS.withPaperCycle(new TrainedCycle(levels, sweeps, coarse));
  }

  static ByMethod of(double agg, double spsa, double rapnet) {
    return new ByMethod(agg, spsa, rapnet);
  }

  static ByMethod untimed() {
    return of(NONE, NONE, NONE);
  }
}
