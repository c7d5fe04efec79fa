package dev.sluice.otlp;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws the parts of log calls. Keys are short and texts recur, so that the caches are used. */
final class Draw {
  private static final int[] CHARACTERS = "aZ_ \"\\\n\u0000é€\u2028😀".codePoints().toArray();

  /** Around the lengths at which a varint grows. */
  private static final int[] LENGTHS = {0, 1, 2, 5, 30, 120, 126, 127, 128, 129};

  private static final String[] CONSTANTS = {"", "EUR", "acme"};

  final Random random;

  Draw(long seed) {
    this.random = new Random(seed);
  }

  Severity severity() {
    return Severity.values()[random.nextInt(Severity.values().length)];
  }

  Instant time() {
    return Instant.now()
        .minusSeconds(random.nextInt(86_400))
        .with(ChronoField.NANO_OF_SECOND, random.nextInt(1_000_000_000));
  }

  @Nullable TraceContext trace() {
    String span = HexFormat.of().toHexDigits(random.nextLong() | 1);
    String trace = HexFormat.of().toHexDigits(random.nextLong()) + span;
    return random.nextInt(3) == 0 ? null : TraceContext.of(trace, span, random.nextBoolean());
  }

  String message() {
    return random.nextInt(30) == 0 ? "m".repeat(16_250 + random.nextInt(150)) : text();
  }

  String text() {
    return random.nextBoolean()
        ? CONSTANTS[random.nextInt(CONSTANTS.length)]
        : text(LENGTHS[random.nextInt(LENGTHS.length)]);
  }

  /** Returns up to four pairs, whose keys start with the prefix. */
  <V> Map<String, V> pairs(String prefix, Supplier<V> value) {
    Map<String, V> pairs = new LinkedHashMap<>();
    for (int i = random.nextInt(5); i > 0; i--) {
      pairs.put(prefix + text(random.nextInt(3)), value.get());
    }
    return pairs;
  }

  long size() {
    return random.nextLong() >>> (11 + random.nextInt(53));
  }

  @Nullable Object value(int depth) {
    return switch (random.nextInt(depth == 0 ? 5 : 7)) {
      case 0 -> text();
      case 1 -> (Object) (random.nextBoolean() ? size() : -size());
      case 2 -> (Object) Math.scalb(random.nextGaussian(), random.nextInt(200) - 100);
      case 3 -> random.nextBoolean();
      case 4 -> null;
      case 5 -> Stream.generate(() -> value(depth - 1)).limit(random.nextInt(4)).toList();
      default -> pairs("", () -> value(depth - 1));
    };
  }

  private String text(int length) {
    int[] points =
        random
            .ints(length, 0, random.nextBoolean() ? 3 : CHARACTERS.length)
            .map(i -> CHARACTERS[i])
            .toArray();
    return new String(points, 0, length);
  }
}
