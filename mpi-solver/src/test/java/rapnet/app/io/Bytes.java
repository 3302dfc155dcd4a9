package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;

/** Builds the content of a binary file. */
final class Bytes {
  private final ByteArrayOutputStream content = new ByteArrayOutputStream();
  private final ByteOrder order;

  Bytes(ByteOrder order) {
    this.order = order;
  }

  Bytes integers(int width, long... numbers) {
    for (long number : numbers) {
      for (int at = 0; at < width; at++) {
        int place = order.equals(ByteOrder.BIG_ENDIAN) ? width - 1 - at : at;
        content.write((int) (number >> (Byte.SIZE * place)));
      }
    }
    return this;
  }

  Bytes floats(int width, double... numbers) {
    for (double number : numbers) {
      integers(
          width,
          switch (width) {
            case 2 -> Float.floatToFloat16((float) number);
            case 4 -> Float.floatToIntBits((float) number);
            default -> Double.doubleToLongBits(number);
          });
    }
    return this;
  }

  Bytes text(String text) {
    content.writeBytes(text.getBytes(ISO_8859_1));
    return this;
  }

  byte[] toArray() {
    return content.toByteArray();
  }
}
