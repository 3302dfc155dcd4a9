package rapnet.backend.tornado;

import static rapnet.backend.device.Device.NONE;
import static rapnet.backend.device.NetworkArguments.ADDS;
import static rapnet.backend.device.NetworkArguments.ADDS_TO_EDGES;
import static rapnet.backend.device.NetworkArguments.BIAS;
import static rapnet.backend.device.NetworkArguments.CONTINUES;
import static rapnet.backend.device.NetworkArguments.EDGE_STATES;
import static rapnet.backend.device.NetworkArguments.EDGE_TERMS;
import static rapnet.backend.device.NetworkArguments.END_EDGE;
import static rapnet.backend.device.NetworkArguments.FIRST_EDGE;
import static rapnet.backend.device.NetworkArguments.IN;
import static rapnet.backend.device.NetworkArguments.INPUTS;
import static rapnet.backend.device.NetworkArguments.IN_STRIDE;
import static rapnet.backend.device.NetworkArguments.NODES;
import static rapnet.backend.device.NetworkArguments.NODE_STATES;
import static rapnet.backend.device.NetworkArguments.OUT;
import static rapnet.backend.device.NetworkArguments.OUTPUTS;
import static rapnet.backend.device.NetworkArguments.OUT_STRIDE;
import static rapnet.backend.device.NetworkArguments.RECTIFIES;
import static rapnet.backend.device.NetworkArguments.ROWS;
import static rapnet.backend.device.NetworkArguments.ROW_STARTS;
import static rapnet.backend.device.NetworkArguments.SOURCES;
import static rapnet.backend.device.NetworkArguments.SOURCE_OF_EDGE;
import static rapnet.backend.device.NetworkArguments.SUMS;
import static rapnet.backend.device.NetworkArguments.TARGETS;
import static rapnet.backend.device.NetworkArguments.TILE;
import static rapnet.backend.device.NetworkArguments.TILE_ROWS;
import static rapnet.backend.device.NetworkArguments.WEIGHT;
import static rapnet.backend.device.NetworkArguments.WIDTH;

import rapnet.gnn.GatedLayer;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** The network's kernels. A row's result does not depend on its position, nor on the partition. */
public final class NetworkKernels {
  private NetworkKernels() {}

  /** A thread sums one output of four rows, from tiles that its group holds in local memory. */
  public static void denseLayer(KernelContext context, FloatArray floats, IntArray args) {
    float[] inputTile = context.allocateFloatLocalArray(TILE_ROWS * TILE);
    float[] weightTile = context.allocateFloatLocalArray(TILE * TILE);
    int inputs = args.get(INPUTS);
    int outputs = args.get(OUTPUTS);
    int tilesAcross = (outputs + TILE - 1) / TILE;
    int own = context.localIdx;
    int across = own & (TILE - 1);
    int down = own / TILE;
    int tileRow = context.groupIdx / tilesAcross;
    int output = (context.groupIdx - tileRow * tilesAcross) * TILE + across;
    int row = tileRow * TILE_ROWS + down;
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    for (int depth = 0; depth < inputs; depth += TILE) {
      for (int part = 0; part < TILE_ROWS; part += TILE) {
        inputTile[own + part * TILE] = inputAt(floats, args, row + part, depth + across);
      }
      weightTile[own] = weightAt(floats, args, depth + down, output);
      context.localBarrier();
      for (int k = 0; k < TILE; k++) {
        float weight = weightTile[k * TILE + across];
        first += weight * inputTile[down * TILE + k];
        second += weight * inputTile[(down + TILE) * TILE + k];
        third += weight * inputTile[(down + 2 * TILE) * TILE + k];
        fourth += weight * inputTile[(down + 3 * TILE) * TILE + k];
      }
      context.localBarrier();
    }
    if (output < outputs) {
      emit(floats, args, row, output, first);
      emit(floats, args, row + TILE, output, second);
      emit(floats, args, row + 2 * TILE, output, third);
      emit(floats, args, row + 3 * TILE, output, fourth);
    }
  }

  /** Neighbouring threads serve neighbouring channels, so every load is coalesced. */
  public static void gatedMessages(
      KernelContext context, IntArray ints, FloatArray floats, IntArray args) {
    int width = args.get(WIDTH);
    int i = context.globalIdx;
    int node = i / width;
    if (node < args.get(NODES)) {
      int channel = i - node * width;
      int wide = 2 * node * width + channel;
      int firstEdge = args.get(FIRST_EDGE);
      int begin = TornadoMath.max(ints.get(args.get(ROW_STARTS) + node), firstEdge);
      int end = TornadoMath.min(ints.get(args.get(ROW_STARTS) + node + 1), args.get(END_EDGE));
      float asTarget = floats.get(args.get(TARGETS) + wide);
      float gates = 0;
      float messages = 0;
      if (args.get(CONTINUES) != 0) {
        gates = floats.get(args.get(SUMS) + wide);
        messages = floats.get(args.get(SUMS) + wide + width);
      }
      for (int edge = begin; edge < end; edge++) {
        int source = edge - firstEdge;
        int inBatch = source * width + channel;
        if (args.get(SOURCE_OF_EDGE) != NONE) {
          source = ints.get(args.get(SOURCE_OF_EDGE) + edge);
        }
        int sourceAt = args.get(SOURCES) + 2 * source * width + channel;
        // The two ends are added first, so that edges (i, j) and (j, i) can get the same bits.
        float input =
            (asTarget + floats.get(sourceAt)) + floats.get(args.get(EDGE_TERMS) + inBatch);
        float gate = 1 / (1 + TornadoMath.exp(-input));
        gates += gate;
        messages += gate * floats.get(sourceAt + width);
        if (args.get(EDGE_STATES) != NONE) {
          putRectified(floats, args.get(EDGE_STATES) + inBatch, input, args.get(ADDS_TO_EDGES));
        }
      }
      if (args.get(NODE_STATES) == NONE) {
        floats.set(args.get(SUMS) + wide, gates);
        floats.set(args.get(SUMS) + wide + width, messages);
      } else {
        float self = floats.get(args.get(TARGETS) + wide + width);
        putRectified(
            floats,
            args.get(NODE_STATES) + i,
            self + messages / (gates + GatedLayer.GATE_FLOOR),
            1);
      }
    }
  }

  private static float inputAt(FloatArray floats, IntArray args, int row, int input) {
    float value = 0;
    if (isInside(row, args.get(ROWS), input, args.get(INPUTS))) {
      value = floats.get(args.get(IN) + row * args.get(IN_STRIDE) + input);
    }
    return value;
  }

  private static float weightAt(FloatArray floats, IntArray args, int input, int output) {
    float value = 0;
    if (isInside(input, args.get(INPUTS), output, args.get(OUTPUTS))) {
      value = floats.get(args.get(WEIGHT) + input * args.get(OUTPUTS) + output);
    }
    return value;
  }

  /** Tests that both differences are negative. One test keeps the generated code to one branch. */
  private static boolean isInside(int row, int rows, int column, int columns) {
    return ((row - rows) & (column - columns)) < 0;
  }

  private static void emit(FloatArray floats, IntArray args, int row, int output, float sum) {
    if (row < args.get(ROWS)) {
      int at = args.get(OUT) + row * args.get(OUT_STRIDE) + output;
      float value = sum + floats.get(args.get(BIAS) + output);
      if (args.get(ADDS) != 0) {
        value += floats.get(at);
      }
      if (args.get(RECTIFIES) != 0) {
        value = TornadoMath.max(value, 0f);
      }
      floats.set(at, value);
    }
  }

  private static void putRectified(FloatArray floats, int at, float input, int adds) {
    float value = TornadoMath.max(input, 0f);
    if (adds != 0) {
      value += floats.get(at);
    }
    floats.set(at, value);
  }
}
