package rapnet.app.paper;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import rapnet.config.Settings;
import rapnet.platform.Platform;
import rapnet.solve.StopRule;

/** The appendix's block preconditioner on a staggered grid, with the anisotropic3d model. */
public enum SaddleStudy {
  ELASTICITY("Elasticity", StaggeredProblem.ELASTICITY_LAMBDA),
  STOKES("Stokes", StaggeredProblem.STOKES_LAMBDA);

  private static final String FAMILY = "anisotropic3d";
  private static final List<Integer> SIDES = List.of(128, 256, 512, 1024);
  private static final int QUICK_SIDE = 16;
  private static final long SEED = 1;
  private static final double FAILS = Experiment.NONE;

  private final String title;
  private final double lambda;

  SaddleStudy(String title, double lambda) {
    this.title = title;
    this.lambda = lambda;
  }

  /** Collective. Adds its table to the page, and returns the rows for plots. */
  List<Row> run(FamilyStudy study, Reproduction.Sizes sizes, Markdown page) {
    List<ComparedMethod> methods =
        List.of(
            ComparedMethod.AGG,
            ComparedMethod.SPSA,
            ComparedMethod.learned(FamilyTables.RAPNET, FAMILY));
    String name = title.toLowerCase(Locale.ROOT);
    List<Row> rows = new ArrayList<>();
    List<List<String>> lines = new ArrayList<>();
    // The paper has one system of each size, which is cheap, so ENDS runs all the sizes too.
    for (int side :
        (sizes == Reproduction.Sizes.ENDS ? Reproduction.Sizes.ALL : sizes)
            .choose(SIDES, QUICK_SIDE)) {
      List<Row.Column> columns = new ArrayList<>();
      for (ComparedMethod compared : methods) {
        Measurement taken =
            study
                .store()
                .get(
                    name + "-" + side + "-" + compared.key(), () -> measure(study, side, compared));
        columns.add(new Row.Column(compared.title(), List.of(taken)));
      }
      Row row = new Row(name, published(side), columns);
      rows.add(row);
      lines.add(
          Stream.concat(
                  Stream.of(side + "²"),
                  columns.stream().map(column -> FamilyTables.published(row, column)))
              .toList());
    }
    String note =
        "Iterations alone / under GMRES(2); a failure counts as " + Protocol.MOST_ITERATIONS + ".";
    page.table(
        title,
        note,
        Stream.concat(Stream.of("Cells"), methods.stream().map(ComparedMethod::title)).toList(),
        lines);
    return rows;
  }

  private Measurement measure(FamilyStudy study, int side, ComparedMethod compared) {
    Settings options =
        compared.applyTo(Experiment.named(FAMILY).options(compared.model().isPresent()));
    StaggeredProblem problem =
        StaggeredProblem.setUp(
            Platform.cpu(study.comm(), study.workers()),
            side,
            lambda,
            StaggeredProblem.MU,
            options,
            SEED);
    StopRule rule = StopRule.of(Protocol.TOLERANCE, Protocol.MOST_ITERATIONS);
    Map<Protocol, Measurement.Run> runs = new EnumMap<>(Protocol.class);
    for (Protocol protocol : List.of(Protocol.ALONE, Protocol.GMRES)) {
      runs.put(
          protocol,
          Measurement.Run.of(problem.solve(protocol.krylov(), Protocol.RESTART, rule), 1));
    }
    return Measurement.ofRuns(runs);
  }

  private Experiment.Size published(int side) {
    boolean elastic = this == ELASTICITY;
    return switch (side) {
      case 128 -> elastic ? size(side, 202, 139, 68, 50, 55) : size(side, 393, 365, 98, FAILS, 103);
      case 256 ->
          elastic ? size(side, 421, 245, 128, 65, 102) : size(side, 394, 367, 106, FAILS, 104);
      case 512 ->
          elastic ? size(side, 425, 292, 135, 68, 112) : size(side, 374, 335, 107, FAILS, 138);
      case 1024 ->
          elastic ? size(side, 681, 384, 212, 83, 155) : size(side, 371, 330, 104, FAILS, 113);
      default -> Experiment.Size.unpublished(side);
    };
  }

  /** The paper's SpSA always diverges alone. */
  private static Experiment.Size size(
      int side, double agg, double rapnet, double aggGmres, double spsaGmres, double rapnetGmres) {
    return new Experiment.Size(
        side,
        Experiment.of(agg, FAILS, rapnet),
        Experiment.of(aggGmres, spsaGmres, rapnetGmres),
        Experiment.NONE,
        Experiment.NONE,
        Experiment.untimed());
  }
}
