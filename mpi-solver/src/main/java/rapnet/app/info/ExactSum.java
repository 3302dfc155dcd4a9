package rapnet.app.info;

import java.math.BigDecimal;
import java.math.BigInteger;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/** A sum that is rounded only once, so that neither its order nor the ranks change it. */
public final class ExactSum {
  private static final int DIGIT_BITS = 32;
  private static final long DIGIT_MASK = (1L << DIGIT_BITS) - 1;
  private static final int FRACTION_BITS = 52;
  // The whole range of doubles, and room for carries.
  private static final int DIGITS = 68;

  /** Digits in units of the least double. Each holds 2^31 terms before it needs a carry. */
  private final long[] digits = new long[DIGITS];

  private double nonFinite;

  /** May be called at most 2^31 times on a rank. */
  public void add(double term) {
    if (!Double.isFinite(term)) {
      nonFinite += term;
      return;
    }
    long bits = Double.doubleToRawLongBits(term);
    int exponent = (int) (bits >>> FRACTION_BITS) & 0x7ff;
    long mantissa = (bits & ((1L << FRACTION_BITS) - 1)) | (exponent > 0 ? 1L << FRACTION_BITS : 0);
    int place = Math.max(0, exponent - 1);
    int digit = place / DIGIT_BITS;
    int shift = place % DIGIT_BITS;
    long sign = (bits >> 63) | 1;
    long upper = mantissa >>> (DIGIT_BITS - shift);
    digits[digit] += sign * ((mantissa << shift) & DIGIT_MASK);
    digits[digit + 1] += sign * (upper & DIGIT_MASK);
    digits[digit + 2] += sign * (upper >>> DIGIT_BITS);
  }

  /** Collective. Returns the sum of all ranks' terms. */
  public double total(Communicator comm) {
    long[] all = digits.clone();
    for (int digit = 0; digit < DIGITS - 1; digit++) {
      all[digit + 1] += all[digit] >> DIGIT_BITS;
      all[digit] &= DIGIT_MASK;
    }
    comm.allReduce(all, DIGITS, Reduction.SUM);
    BigInteger units = BigInteger.ZERO;
    for (int digit = DIGITS - 1; digit >= 0; digit--) {
      units = units.shiftLeft(DIGIT_BITS).add(BigInteger.valueOf(all[digit]));
    }
    double finite = new BigDecimal(units).multiply(new BigDecimal(Double.MIN_VALUE)).doubleValue();
    return finite + comm.reduce(nonFinite, Reduction.SUM);
  }
}
