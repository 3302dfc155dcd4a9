package rapnet.solve;

import static rapnet.config.Settings.COARSE;
import static rapnet.config.Settings.CYCLE;
import static rapnet.config.Settings.FAMILY;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;
import static rapnet.config.Settings.OVERCORRECTION;
import static rapnet.config.Settings.RESTART;
import static rapnet.config.Settings.SMOOTHER;
import static rapnet.config.Settings.SWEEPS;

import java.util.Optional;
import java.util.stream.Stream;
import rapnet.Cycle;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.backend.Precision;
import rapnet.config.Labels;
import rapnet.config.ModelChoice;
import rapnet.config.Setting;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.StandardWeights;
import rapnet.model.Model;
import rapnet.model.Models;
import rapnet.model.TrainedCycle;
import rapnet.precond.amg.CoarseSolve;
import rapnet.precond.amg.Coarsening;
import rapnet.precond.amg.CycleSettings;
import rapnet.precond.amg.MultigridPlan;
import rapnet.precond.amg.SmootherKind;

/**
 * Makes the plan for a method, and fills in what the user left open from the matrix's traits.
 *
 * @param why the reason that the plans give for their method
 */
record Planner(Settings settings, Traits traits, String why) {
  static final String NO_CYCLE = "there is no cycle";

  private static final String ALONE = "it is applied alone";
  private static final int MOST_LEVELS = 30;
  private static final int COARSEST_ROWS = 100;
  // Beyond 400 rows, inverting takes longer than it saves.
  private static final CoarseSolve COARSE_SOLVE = new CoarseSolve(2, 400);
  // What a W-cycle needs to make up for plain transfers; a K-cycle finds its own factor.
  private static final double W_CYCLE_OVERCORRECTION = 1.3;
  private static final int NODAL_COARSEST_ROWS = 400;
  private static final int NODAL_DEGREE = 2;
  // Where coarsening stalls early, a larger inverse still beats the iterations that sweeps need.
  private static final CoarseSolve NODAL_COARSE_SOLVE = new CoarseSolve(4, 1000);

  /**
   * The method that the user named, or else the hierarchy that suits the matrix.
   *
   * @param nodes whether the user gave a block size or near-null vectors
   */
  static Plan first(Settings settings, Traits traits, boolean nodes) {
    Optional<Model> model = settings.given(MODEL).flatMap(ModelChoice::load);
    Method named = settings.get(METHOD);
    Method method = named == Method.AUTO && model.isPresent() ? Method.RAPNET : named;
    boolean byField = method == Method.RAPNET && traits.fields() > 1 && model.isEmpty();
    if (nodes && method != Method.SA && method != Method.AUTO && !byField) {
      throw refusal(method, "takes no block size or near-null vectors; use sa or auto");
    }
    if (model.isPresent() && method != Method.RAPNET) {
      throw refusal(method, "takes no model");
    }
    Planner planner =
        new Planner(settings, traits, method == Method.AUTO ? whyAuto(nodes, traits) : "as asked");
    return switch (method) {
      case AUTO -> traits.wantsNodes() ? planner.nodal() : planner.usual();
      case RAPNET ->
          settings.given(MODEL).isPresent() || byField
              ? model.map(planner::learned).orElseGet(planner::usual)
              : planner.learned(planner.usualModel());
      case JACOBI, DIRECT, LU -> planner.withoutCycle(method).inDouble(NO_CYCLE);
      default ->
          method == Method.SA && traits.unknowns() != Traits.Unknowns.SCALAR
              ? planner.nodal()
              : planner.classical(method);
    };
  }

  /** The plan whose cycle is one fixed linear operator, and symmetric if the matrix is. */
  static Plan linear(Plan plan, Precision precision, boolean symmetric) {
    if (symmetric
        && plan.model().filter(model -> model.weights() instanceof RapnetWeights).isPresent()) {
      throw new BadInputException(
          "a family's model makes the cycle nonsymmetric, so it cannot precondition a symmetric"
              + " matrix alone; use the model standard");
    }
    Plan fixed = plan.withCycle(Planner::withoutKrylovSteps);
    return precision == Precision.DOUBLE ? fixed.inDouble(ALONE) : fixed.notInDoubleFor(ALONE);
  }

  /** The name of a setting that was given and shapes a cycle, if there is one. */
  static Optional<String> cycleSetting(Settings settings) {
    return Stream.<Setting<?>>of(LEVELS, SWEEPS, SMOOTHER, CYCLE, COARSE, OVERCORRECTION)
        .filter(setting -> settings.given(setting).filter(value -> !isNeutral(value)).isPresent())
        .map(Setting::name)
        .findFirst();
  }

  Krylov krylov() {
    Krylov named = settings.get(KRYLOV);
    return named != Krylov.AUTO ? named : traits.symmetric() ? Krylov.CG : Krylov.GMRES;
  }

  /** The diagonal, or a factor. */
  Plan withoutCycle(Method method) {
    Optional<String> refused = cycleSetting(settings);
    if (refused.isPresent()) {
      throw refusal(method, "has no cycle, and takes no option " + refused.get());
    }
    // A symmetric matrix that needs this factor may well be indefinite.
    boolean general = method == Method.LU && settings.get(KRYLOV) == Krylov.AUTO;
    return new Plan(
        method,
        Optional.empty(),
        Optional.empty(),
        general ? Krylov.GMRES : krylov(),
        settings.get(RESTART),
        Optional.empty(),
        why);
  }

  /** Aggregation without a network. Given levels, sweeps or a coarse solve, it is the paper's. */
  Plan classical(Method method) {
    boolean paper =
        Stream.<Setting<?>>of(LEVELS, SWEEPS, COARSE)
            .anyMatch(setting -> settings.given(setting).isPresent());
    // Only plain aggregation needs more than a V-cycle to make up for its transfers. Without
    // symmetry a K-cycle minimises residuals, which stalls on badly scaled rows.
    boolean repeats = !paper && method == Method.AGG && settings.get(CYCLE) == Cycle.AUTO;
    Cycle shape =
        !repeats ? Cycle.V : traits.symmetric() || krylov() == Krylov.NONE ? Cycle.K : Cycle.W;

    Coarsening coarsening =
        switch (method) {
          case SA -> Coarsening.SMOOTHED;
          case SPSA -> Coarsening.SPARSIFIED;
          default -> paper ? Coarsening.PLAIN : Coarsening.SELECTIVE;
        };
    SmootherKind smoother = paper ? SmootherKind.DAMPED_JACOBI : SmootherKind.L1_JACOBI;
    double factor = shape == Cycle.W ? W_CYCLE_OVERCORRECTION : 1;
    CycleSettings cycle = new CycleSettings(shape, smoother, 1, COARSE_SOLVE, factor);
    return plan(
        method, Optional.empty(), new MultigridPlan(coarsening, MOST_LEVELS, COARSEST_ROWS, cycle));
  }

  /** The hierarchy of {@code auto}, unless it aggregates nodes. */
  Plan usual() {
    if (traits.fields() > 1) {
      return standard(Coarsening.STANDARD, Optional.empty());
    }
    if (settings.given(OVERCORRECTION).filter(factor -> !isNeutral(factor)).isPresent()) {
      return new Planner(settings, traits, "an over-correction suits plain aggregation")
          .classical(Method.AGG);
    }
    // The quick hierarchy overshoots, which only a Krylov method makes up for.
    if (!CostRule.repaysFullSetUp(settings) && krylov() != Krylov.NONE) {
      return standard(Coarsening.QUICK, Optional.empty());
    }
    boolean open = settings.given(MODEL).isEmpty() && krylov() != Krylov.NONE;
    return standard(
        Coarsening.STANDARD, open ? Optional.of(Models.load(standardModel())) : Optional.empty());
  }

  private Plan standard(Coarsening coarsening, Optional<Model> model) {
    SmootherKind smoother = model.isPresent() ? SmootherKind.LEARNED : SmootherKind.PAIRED_JACOBI;
    int sweeps = model.map(given -> given.cycle().sweeps()).orElse(1);
    int levels = model.map(given -> given.cycle().levels()).orElse(MOST_LEVELS);
    CycleSettings cycle = new CycleSettings(Cycle.V, smoother, sweeps, COARSE_SOLVE, 1);
    return plan(
        Method.RAPNET,
        model,
        new MultigridPlan(coarsening, levels, COARSEST_ROWS, traits.fields(), cycle));
  }

  /** Smoothed aggregation on near-null vectors. */
  Plan nodal() {
    SmootherKind smoother =
        traits.unknowns() == Traits.Unknowns.TIED_FIELDS
            ? SmootherKind.BLOCK_JACOBI
            : SmootherKind.POLYNOMIAL;
    CycleSettings cycle = new CycleSettings(Cycle.V, smoother, NODAL_DEGREE, NODAL_COARSE_SOLVE, 1);
    return plan(
        Method.SA,
        Optional.empty(),
        new MultigridPlan(Coarsening.NODAL, MOST_LEVELS, NODAL_COARSEST_ROWS, cycle));
  }

  /** The model of the matrix's family, or else one for any matrix. */
  private Model usualModel() {
    return Models.load(
        settings.given(FAMILY).filter(Models.SHIPPED::contains).orElse(standardModel()));
  }

  String standardModel() {
    return traits.symmetricForm() ? Models.STANDARD : Models.NONSYMMETRIC;
  }

  /** The hierarchy and the cycle that a network was trained for. */
  private Plan learned(Model model) {
    if (model.weights() instanceof StandardWeights) {
      return standard(Coarsening.STANDARD, Optional.of(model));
    }
    TrainedCycle trained = model.cycle();
    CycleSettings cycle =
        new CycleSettings(
            Cycle.V, SmootherKind.DAMPED_JACOBI, trained.sweeps(), trained.coarse(), 1);
    // Only the general network keeps the cycle symmetric and positive definite.
    boolean definite = traits.symmetric() && model.weights() instanceof GeneralWeights;
    return new Planner(settings, Traits.scalar(definite), why)
        .plan(
            Method.RAPNET,
            Optional.of(model),
            new MultigridPlan(Coarsening.PLAIN, trained.levels(), 1, cycle));
  }

  /** A method's usual hierarchy and cycle, with what the user gave in their place. */
  private Plan plan(Method method, Optional<Model> model, MultigridPlan usual) {
    CycleSettings cycle = usual.cycle();
    SmootherKind smoother = settings.given(SMOOTHER).orElse(cycle.smoother());
    if (smoother == SmootherKind.LEARNED && cycle.smoother() != smoother) {
      throw new BadInputException("the smoother learned needs the model standard, or one like it");
    }
    MultigridPlan chosen =
        new MultigridPlan(
            usual.coarsening(),
            settings.given(LEVELS).orElse(usual.mostLevels()),
            settings.given(LEVELS).isPresent() ? 1 : usual.coarsestRows(),
            usual.fields(),
            new CycleSettings(
                settings.get(CYCLE) == Cycle.AUTO ? cycle.shape() : settings.get(CYCLE),
                smoother,
                settings.given(SWEEPS).orElse(cycle.sweeps()),
                settings.given(COARSE).orElse(cycle.coarse()),
                settings.given(OVERCORRECTION).orElse(cycle.overcorrection())));
    return new Plan(
        method, model, Optional.of(chosen), krylov(), settings.get(RESTART), Optional.empty(), why);
  }

  /** A W-cycle takes the place of the K-cycle, which is not linear. */
  private static CycleSettings withoutKrylovSteps(CycleSettings cycle) {
    double factor = cycle.overcorrection() == 1 ? W_CYCLE_OVERCORRECTION : cycle.overcorrection();
    return cycle.shape() == Cycle.K
        ? new CycleSettings(Cycle.W, cycle.smoother(), cycle.sweeps(), cycle.coarse(), factor, true)
        : cycle;
  }

  /** Whether a value leaves any cycle as it is: an open shape, or an over-correction of one. */
  private static boolean isNeutral(Object value) {
    return value == Cycle.AUTO || value.equals(1.0);
  }

  private static String whyAuto(boolean nodes, Traits traits) {
    return switch (traits.unknowns()) {
      case SCALAR -> "the cheapest hierarchy for the expected solves";
      case FIELDS -> "each of " + traits.fields() + " fields is coarsened by itself";
      case TIED_FIELDS -> "the fields exchange within each node";
      case MODES -> nodes ? "near-null vectors were given" : "the null vectors are not constants";
    };
  }

  private static BadInputException refusal(Method method, String cause) {
    return new BadInputException("the method " + Labels.of(method) + " " + cause);
  }
}
