package rapnet.app.cli;

import com.google.gson.JsonObject;
import rapnet.app.info.ExactSum;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;

/** The figures by which a report identifies its matrix. */
record MatrixFacts(long rows, long nonzeros, double sum, double frobenius) {
  /** Collective. */
  static MatrixFacts of(DistributedMatrix matrix) {
    Communicator comm = matrix.comm();
    double[] values = matrix.local().value();
    double largest = 0;
    for (double value : values) {
      largest = Math.abs(value) > largest && Double.isFinite(value) ? Math.abs(value) : largest;
    }
    // In units of the largest entry, so that squares neither overflow nor vanish.
    double unit =
        Math.scalb(
            1.0,
            Math.max(Double.MIN_EXPONENT, Math.getExponent(comm.reduce(largest, Reduction.MAX))));
    double inverse = 1 / unit;
    ExactSum sum = new ExactSum();
    ExactSum squares = new ExactSum();
    for (double value : values) {
      sum.add(value);
      squares.add((value * inverse) * (value * inverse));
    }
    return new MatrixFacts(
        matrix.rows().total(),
        matrix.countEntries(),
        sum.total(comm),
        unit * Math.sqrt(squares.total(comm)));
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("rows", rows);
    json.addProperty("nonzeros", nonzeros);
    json.addProperty("sum", ReportFile.number(sum));
    json.addProperty("frobenius", ReportFile.number(frobenius));
    return json;
  }
}
