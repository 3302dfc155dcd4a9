package rapnet.gnn;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A network's named tensors, in the order in which the network asks for them. */
public final class Parameters {
  private final Map<String, Tensor> tensors = new LinkedHashMap<>();

  /** Returns the layer of that name, and creates it as zeros if it is new. */
  public Linear linear(String name, int inputs, int outputs) {
    float[] weight = tensor(name + ".weight", List.of(inputs, outputs));
    return new Linear(inputs, outputs, weight, tensor(name + ".bias", List.of(outputs)));
  }

  /** A perceptron whose layers have the given widths, the input's first. */
  public List<Linear> perceptron(String name, int... widths) {
    return IntStream.range(0, widths.length - 1)
        .mapToObj(layer -> linear(name + "." + layer, widths[layer], widths[layer + 1]))
        .toList();
  }

  public Map<String, Tensor> tensors() {
    return Collections.unmodifiableMap(tensors);
  }

  public int count() {
    return tensors.values().stream().mapToInt(tensor -> tensor.data().length).sum();
  }

  /** All values in one array. */
  public float[] flatten() {
    float[] flat = new float[count()];
    int offset = 0;
    for (Tensor tensor : tensors.values()) {
      System.arraycopy(tensor.data(), 0, flat, offset, tensor.data().length);
      offset += tensor.data().length;
    }
    return flat;
  }

  /** The inverse of {@link #flatten}. */
  public void assign(float[] flat) {
    int offset = 0;
    for (Tensor tensor : tensors.values()) {
      System.arraycopy(flat, offset, tensor.data(), 0, tensor.data().length);
      offset += tensor.data().length;
    }
  }

  /** Draws every weight uniformly within one over the root of its layer's inputs. */
  public void randomise(RandomGenerator random) {
    double bound = 1;
    for (Tensor tensor : tensors.values()) {
      // A bias follows its weight, and shares its bound.
      if (tensor.shape().size() == 2) {
        bound = 1 / Math.sqrt(tensor.shape().getFirst());
      }
      for (int i = 0; i < tensor.data().length; i++) {
        tensor.data()[i] = (float) random.nextDouble(-bound, bound);
      }
    }
  }

  private float[] tensor(String name, List<Integer> shape) {
    return tensors.computeIfAbsent(name, _ -> Tensor.zeros(shape)).data();
  }
}
