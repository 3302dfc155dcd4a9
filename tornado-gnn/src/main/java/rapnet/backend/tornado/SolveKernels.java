package rapnet.backend.tornado;

import static rapnet.backend.device.Device.GROUP;
import static rapnet.backend.device.Device.NONE;
import static rapnet.backend.device.SolveArguments.COLUMNS;
import static rapnet.backend.device.SolveArguments.DOTS;
import static rapnet.backend.device.SolveArguments.DOT_COUNT;
import static rapnet.backend.device.SolveArguments.GHOSTS;
import static rapnet.backend.device.SolveArguments.GROUP_COUNT;
import static rapnet.backend.device.SolveArguments.HUB_OF_ROW;
import static rapnet.backend.device.SolveArguments.HUB_STARTS;
import static rapnet.backend.device.SolveArguments.HUB_SUMS;
import static rapnet.backend.device.SolveArguments.LENGTH;
import static rapnet.backend.device.SolveArguments.OPERAND;
import static rapnet.backend.device.SolveArguments.OWNED;
import static rapnet.backend.device.SolveArguments.PARTIAL_SUMS;
import static rapnet.backend.device.SolveArguments.PRODUCT;
import static rapnet.backend.device.SolveArguments.SHIFT;
import static rapnet.backend.device.SolveArguments.SLICE;
import static rapnet.backend.device.SolveArguments.SLICE_STARTS;
import static rapnet.backend.device.SolveArguments.STEPS;
import static rapnet.backend.device.SolveArguments.STEP_COUNT;
import static rapnet.backend.device.SolveArguments.STEP_SIZE;
import static rapnet.backend.device.SolveArguments.VALUES;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * The solve's kernels. Every branch on an argument goes the same way in all threads. A product is
 * summed in its matrix's precision; the few operations after it are in double.
 */
public final class SolveKernels {
  private SolveKernels() {}

  public static void fusedRows(
      KernelContext context,
      IntArray ints,
      FloatArray floats,
      DoubleArray doubles,
      IntArray args,
      DoubleArray coefficients) {
    int i = context.globalIdx;
    int shift = args.get(SHIFT);
    int length = args.get(LENGTH);
    if (i < length) {
      double product = 0;
      if (args.get(SLICE_STARTS) != NONE) {
        product = rowTimesOperand(ints, floats, doubles, args, i);
      }
      int steps = args.get(STEP_COUNT);
      for (int step = 0; step < steps; step++) {
        takeStep(floats, doubles, args, coefficients, step, i, product);
      }
    }
    int dots = args.get(DOT_COUNT);
    for (int dot = 0; dot < dots; dot++) {
      double term = 0;
      if (i < length) {
        term =
            fetch(floats, doubles, args.get(DOTS + 2 * dot), i)
                * fetch(floats, doubles, args.get(DOTS + 2 * dot + 1), i);
      }
      int place = dot * args.get(GROUP_COUNT) + context.groupIdx;
      sumByColumn(context, term, shift, doubles, args.get(PARTIAL_SUMS) + (place << shift));
    }
  }

  /** Each work-group sums one long row. */
  public static void hubRows(
      KernelContext context, IntArray ints, FloatArray floats, DoubleArray doubles, IntArray args) {
    int hub = context.groupIdx;
    int shift = args.get(SHIFT);
    int column = context.localIdx & ((1 << shift) - 1);
    int owned = args.get(OWNED);
    int end = ints.get(args.get(HUB_STARTS) + hub + 1);
    double sum = 0;
    for (int entry = ints.get(args.get(HUB_STARTS) + hub) + (context.localIdx >> shift);
        entry < end;
        entry += GROUP >> shift) {
      int row = ints.get(args.get(COLUMNS) + entry);
      int vector = args.get(OPERAND);
      if (row >= owned) {
        vector = args.get(GHOSTS);
        row -= owned;
      }
      sum +=
          fetch(floats, doubles, args.get(VALUES), entry)
              * fetch(floats, doubles, vector, (row << shift) + column);
    }
    sumByColumn(context, sum, shift, doubles, args.get(HUB_SUMS) + (hub << shift));
  }

  /** Each work-group adds up the partial sums of one dot product. */
  public static void totalDots(
      KernelContext context, DoubleArray doubles, IntArray args, DoubleArray totals) {
    int shift = args.get(SHIFT);
    int length = args.get(GROUP_COUNT) << shift;
    int first = args.get(PARTIAL_SUMS) + context.groupIdx * length;
    double sum = 0;
    for (int i = context.localIdx; i < length; i += GROUP) {
      sum += doubles.get(first + i);
    }
    sumByColumn(context, sum, shift, totals, context.groupIdx << shift);
  }

  private static double rowTimesOperand(
      IntArray ints, FloatArray floats, DoubleArray doubles, IntArray args, int i) {
    int shift = args.get(SHIFT);
    int row = i >> shift;
    int column = i - (row << shift);
    int slice = args.get(SLICE_STARTS) + row / SLICE;
    int begin = ints.get(slice) + (row & (SLICE - 1));
    int end = ints.get(slice + 1);
    int columns = args.get(COLUMNS);
    int values = args.get(VALUES);
    int owned = args.get(OWNED);
    // One of the two loops, for floats or for doubles, is empty. They cannot be the branches of an
    // if, because TornadoVM misplaces the result of a loop that ends a branch.
    int singleEnd = end & ~(values >> 31);
    int ownedAt = args.get(OPERAND) + column;
    int ghostAt = args.get(GHOSTS) + column - (owned << shift);
    float single = 0;
    for (int entry = begin; entry < singleEnd; entry += SLICE) {
      int at = ints.get(columns + entry);
      single +=
          floats.get(values + entry) * floats.get((at < owned ? ownedAt : ghostAt) + (at << shift));
    }
    ownedAt = column - 1 - args.get(OPERAND);
    ghostAt = column - 1 - args.get(GHOSTS) - (owned << shift);
    double product = single;
    for (int entry = begin; entry < end - singleEnd; entry += SLICE) {
      int at = ints.get(columns + entry);
      product +=
          doubles.get(entry - 1 - values)
              * doubles.get((at < owned ? ownedAt : ghostAt) + (at << shift));
    }
    if (args.get(HUB_OF_ROW) != NONE) {
      int hub = ints.get(args.get(HUB_OF_ROW) + row);
      if (hub >= 0) {
        product += doubles.get(args.get(HUB_SUMS) + (hub << shift) + column);
      }
    }
    return product;
  }

  private static void takeStep(
      FloatArray floats,
      DoubleArray doubles,
      IntArray args,
      DoubleArray coefficients,
      int step,
      int i,
      double product) {
    int shift = args.get(SHIFT);
    int column = i & ((1 << shift) - 1);
    int at = STEPS + step * STEP_SIZE;
    double alpha = coefficients.get(((2 * step) << shift) + column);
    double beta = coefficients.get(((2 * step + 1) << shift) + column);
    double value = 0;
    if (args.get(at + 1) == PRODUCT) {
      value = alpha * product;
    } else if (alpha != 0) {
      value = alpha * fetch(floats, doubles, args.get(at + 1), i);
    }
    if (beta != 0) {
      value += beta * fetch(floats, doubles, args.get(at + 2), i);
    }
    if (args.get(at + 3) != NONE) {
      value *= fetch(floats, doubles, args.get(at + 3), i >> shift);
    }
    if (args.get(at + 4) != NONE) {
      value += fetch(floats, doubles, args.get(at + 4), i);
    }
    int result = args.get(at);
    if (result >= 0) {
      floats.set(result + i, (float) value);
    } else {
      doubles.set(i - 1 - result, value);
    }
  }

  private static double fetch(FloatArray floats, DoubleArray doubles, int address, int i) {
    double value;
    if (address >= 0) {
      value = floats.get(address + i);
    } else {
      value = doubles.get(i - 1 - address);
    }
    return value;
  }

  /** Adds the group's terms in a fixed tree, and writes a sum for each column. */
  private static void sumByColumn(
      KernelContext context, double term, int shift, DoubleArray out, int at) {
    // The array is allocated here, because TornadoVM wrongly indexes a local array by bytes once it
    // is passed to a method.
    double[] sums = context.allocateDoubleLocalArray(GROUP);
    int own = context.localIdx;
    int columns = 1 << shift;
    sums[own] = term;
    for (int stride = GROUP / 2; stride >= columns; stride >>= 1) {
      context.localBarrier();
      if (own < stride) {
        sums[own] += sums[own + stride];
      }
    }
    context.localBarrier();
    if (own < columns) {
      out.set(at + own, sums[own]);
    }
  }
}
