package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.SingleProcess;
import rapnet.precond.amg.Sample;

class VarietyTest {
  @ParameterizedTest
  @CsvSource({
    "JUMPS, false",
    "STRETCHED, false",
    "SCALE_FREE, false",
    "ROADS, false",
    "ROTATED, true",
    "ELASTICITY, true",
    "HIGH_ORDER, true",
    "GRAINS, false",
    "LAYERS, false",
    "PORES, false",
    "LAGRANGE, true",
    "SPECTRAL, true",
    "NEIGHBOURS, false"
  })
  void symmetricOnesAreSemidefiniteAndRepeat(Variety variety, boolean positiveEntries) {
    boolean sawPositive = false;
    for (int seed = 0; seed < 12; seed++) {
      Sample sample = draw(variety, seed);
      DMatrixRMaj dense = new DMatrixRMaj(sample.size(), sample.size());
      for (int row = 0; row < sample.size(); row++) {
        for (int column : sample.rows().get(row).keySet()) {
          double value =
              sample.get(row, column)
                  / Math.sqrt(sample.get(row, row) * sample.get(column, column));
          dense.set(row, column, row == column ? 1 + 1e-10 : value);
          sawPositive |= row != column && value > 0;
        }
      }
      assertThat(sample).isEqualTo(draw(variety, seed)).isNotEqualTo(draw(variety, seed + 1));
      assertThat(MatrixFeatures_DDRM.isSymmetric(dense, 1e-12)).isTrue();
      assertThat(MatrixFeatures_DDRM.isPositiveDefinite(dense)).isTrue();
    }
    assertThat(sawPositive).isEqualTo(positiveEntries);
  }

  @Test
  void convectionIsUpwinded() {
    for (int seed = 0; seed < 12; seed++) {
      Level level = draw(Variety.CONVECTION, seed).level(new SingleProcess());
      RowSummary summary = level.summary();
      assertThat(level.symmetric()).isFalse();
      for (int row = 0; row < level.size(); row++) {
        assertThat(summary.diagonal()[row] - summary.coupling()[row])
            .isGreaterThan(-1e-10)
            .isCloseTo(summary.sum()[row], within(1e-10));
      }
    }
  }

  private static Sample draw(Variety variety, int seed) {
    return Sample.gather(variety.small(150, new SplittableRandom(seed)));
  }
}
