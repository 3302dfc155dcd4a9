package rapnet.gnn.autodiff;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import rapnet.gnn.Parameters;
import rapnet.gnn.Tensor;

/**
 * Reverse-mode differentiation. A tape records the adjoint of each operation, runs them backwards,
 * and collects the gradients of the weights.
 */
public final class Tape {
  private final List<Runnable> steps = new ArrayList<>();
  private final IdentityHashMap<float[], float[]> weightGradients = new IdentityHashMap<>();
  private final boolean recording;

  private Tape(boolean recording) {
    this.recording = recording;
  }

  public static Tape recording() {
    return new Tape(true);
  }

  /** A tape for results that the loss treats as constants. */
  public static Tape notRecording() {
    return new Tape(false);
  }

  public void onBackward(Runnable step) {
    if (recording) {
      steps.add(step);
    }
  }

  /** The gradient of a one-number loss, laid out as {@link Parameters#flatten}. */
  public float[] gradient(Variable loss, Parameters parameters) {
    loss.gradient()[0] = 1;
    while (!steps.isEmpty()) {
      steps.removeLast().run();
    }
    float[] flat = new float[parameters.count()];
    int offset = 0;
    for (Tensor tensor : parameters.tensors().values()) {
      System.arraycopy(gradientOf(tensor.data()), 0, flat, offset, tensor.data().length);
      offset += tensor.data().length;
    }
    return flat;
  }

  float[] gradientOf(float[] weights) {
    return weightGradients.computeIfAbsent(weights, _ -> new float[weights.length]);
  }
}
