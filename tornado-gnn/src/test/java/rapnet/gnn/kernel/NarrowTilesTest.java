package rapnet.gnn.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.gnn.Linear;
import rapnet.gnn.Parameters;

class NarrowTilesTest {
  private static final int OUTPUTS = NarrowTiles.OUTPUTS;

  /** Four rows make a tile, and a single row does not. The one for 512 bits runs at any length. */
  @ParameterizedTest
  @ValueSource(ints = {1, 6, 16, 64})
  void tilesGiveTheBitsOfSingleRows(int inputs) {
    Parameters parameters = new Parameters();
    Linear layer = parameters.linear("layer", inputs, OUTPUTS);
    float[] in = parameters.linear("input", 4, inputs).weight();
    parameters.randomise(new Random(inputs));
    float[] expected = new float[4 * OUTPUTS];
    for (int row = 0; row < 4; row++) {
      Dense.apply(layer, in, row, expected, row, 1);
    }

    float[] chosen = new float[expected.length];
    float[] wide = new float[expected.length];
    Dense.apply(layer, in, 0, chosen, 0, 4);
    NarrowTiles.fourByOne(layer, layer.bias(), 0, 0, in, 0, wide, 0, OUTPUTS);

    assertThat(expected).doesNotContain(0f);
    assertThat(chosen).isEqualTo(expected);
    assertThat(wide).isEqualTo(expected);
  }
}
