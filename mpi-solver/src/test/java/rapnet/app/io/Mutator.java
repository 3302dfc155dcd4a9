package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Damages a file as disks, transfers, editors and careless programs do. */
record Mutator(SplittableRandom random) {
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.e+-]*");
  private static final String SYMBOLS = "0123456789 \t\r\n%#.,;-+eD\"'(){}[]:\0\377";
  private static final long[] EXTREMES = {
    0,
    -1,
    1,
    2,
    255,
    46_341,
    65_536,
    3_000_000,
    40_000_000,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    1L << 32,
    1L << 53,
    1L << 62,
    Long.MAX_VALUE,
    Long.MIN_VALUE
  };
  private static final List<String> WORDS =
      List.of("nan", "-inf", "1e999", "1,000", "1.5", "9".repeat(40), "");

  /** With one to three faults. */
  byte[] mutate(byte[] content) {
    String text = new String(content, ISO_8859_1);
    for (int faults = 1 + random.nextInt(5) / 2; faults > 0 && !text.isEmpty(); faults--) {
      text = damage(text);
    }
    return text.getBytes(ISO_8859_1);
  }

  /** Within one member, so that the archive's checksums do not stop the damage at the door. */
  byte[] mutateInZip(byte[] archive) throws IOException {
    Map<String, byte[]> members = new LinkedHashMap<>();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        members.put(entry.getName(), in.readAllBytes());
      }
    }
    members.compute(pick(List.copyOf(members.keySet())), (_, bytes) -> mutate(bytes));
    return Packing.zip(members);
  }

  <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private String damage(String text) {
    // Headers are short, and most of what can go wrong is in them.
    int at = random.nextInt(Math.min(text.length(), pick(List.of(100, 1000, Integer.MAX_VALUE))));
    int end = Math.min(text.length(), at + 1 + random.nextInt(40));
    String symbol = String.valueOf(SYMBOLS.charAt(random.nextInt(SYMBOLS.length())));
    return switch (random.nextInt(10)) {
      case 0 ->
          splice(
              text,
              at,
              at + 1,
              String.valueOf((char) (text.charAt(at) ^ (1 << random.nextInt(8)))));
      case 1 -> splice(text, at, at + 1, symbol);
      case 2 -> splice(text, at, at, symbol.repeat(random.nextInt(20) == 0 ? 50_000 : 1));
      case 3 -> splice(text, at, end, "");
      case 4 -> splice(text, at, at, text.substring(at, end).repeat(1 + random.nextInt(3)));
      case 5 -> text.substring(0, at);
      case 6, 7 -> withBinaryExtreme(text, at);
      default -> withNumberChanged(text, at);
    };
  }

  private String withBinaryExtreme(String text, int near) {
    int width = random.nextBoolean() ? Integer.BYTES : Long.BYTES;
    ByteOrder order = random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    String bytes = new String(new Bytes(order).integers(width, extreme()).toArray(), ISO_8859_1);
    int at = near - near % width;
    return splice(text, at, Math.min(text.length(), at + width), bytes);
  }

  private String withNumberChanged(String text, int from) {
    Matcher number = NUMBER.matcher(text);
    String other = random.nextInt(4) == 0 ? pick(WORDS) : Long.toString(extreme());
    return number.find(from) ? splice(text, number.start(), number.end(), other) : text + other;
  }

  private long extreme() {
    return EXTREMES[random.nextInt(EXTREMES.length)];
  }

  private static String splice(String text, int from, int to, String inserted) {
    return text.substring(0, from) + inserted + text.substring(to);
  }
}
