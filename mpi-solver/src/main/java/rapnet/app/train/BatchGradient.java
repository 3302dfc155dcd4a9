package rapnet.app.train;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Weights;
import rapnet.threads.Workers;

/** The mean gradient of one step's systems, which ranks and threads share out. */
record BatchGradient(double loss, double[] gradient, int systems) {
  // Each system's gradient is clipped, so that one diverging cycle cannot dominate the step.
  private static final double LONGEST_GRADIENT = 1;

  /** Collective. Systems whose gradient is not finite are left out. */
  static BatchGradient of(
      Communicator comm, Workers workers, Recipe recipe, Weights weights, int step) {
    int[] mine =
        IntStream.range(0, recipe.batch()).filter(i -> i % comm.size() == comm.rank()).toArray();
    Objective.Evaluation[] evaluations = new Objective.Evaluation[mine.length];
    Together.run(
        comm,
        () ->
            workers.forEachBlock(
                mine.length,
                1,
                (at, _, _) -> evaluations[at] = evaluate(recipe, weights, step, mine[at])));
    int count = weights.parameters().count();
    // The loss and the number of systems go at the end, to share the reduction.
    double[] sums = new double[count + 2];
    for (Objective.Evaluation evaluation : evaluations) {
      double length = length(evaluation.gradient());
      if (Double.isFinite(length) && Double.isFinite(evaluation.loss())) {
        double factor = Math.min(1, LONGEST_GRADIENT / length);
        for (int i = 0; i < count; i++) {
          sums[i] += factor * evaluation.gradient()[i];
        }
        sums[count] += evaluation.loss();
        sums[count + 1]++;
      }
    }
    comm.allReduce(sums, sums.length, Reduction.SUM);
    double systems = sums[count + 1];
    return new BatchGradient(
        sums[count] / systems,
        Arrays.stream(sums, 0, count).map(sum -> sum / systems).toArray(),
        (int) systems);
  }

  private static Objective.Evaluation evaluate(
      Recipe recipe, Weights weights, int step, int member) {
    RandomGenerator random = recipe.random("training", (long) step * recipe.batch() + member);
    DistributedMatrix matrix = recipe.systems().training(recipe.rowsAt(step), random);
    TrainingSystem system =
        TrainingSystem.of(matrix, recipe.trainingCycle().levels(), recipe.architecture());
    Objective objective = new Objective(weights, system, recipe);
    return objective.evaluate(objective.drawErrors(random));
  }

  private static double length(float[] gradient) {
    double squares = 0;
    for (float entry : gradient) {
      squares += (double) entry * entry;
    }
    return Math.sqrt(squares);
  }
}
