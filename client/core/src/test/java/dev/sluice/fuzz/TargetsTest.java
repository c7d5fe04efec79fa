package dev.sluice.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Gives each fuzz target the words of the fuzzer's dictionary, in seeded random order. */
class TargetsTest {
  static Stream<Class<?>> targets() {
    return Stream.of(Targets.class.getClasses());
  }

  @ParameterizedTest
  @MethodSource("targets")
  void holds(Class<?> target) throws IOException, ReflectiveOperationException {
    List<String> words =
        Files.readAllLines(Path.of("src/test/resources/fuzz.dict")).stream()
            .map(
                line ->
                    line.substring(1, line.length() - 1)
                        .replace("\\x0a", "\n")
                        .replace("\\x09", "\t")
                        .replace("\\xe2\\x80\\xa6", "…")
                        .translateEscapes())
            .toList();
    Random random = new Random(13);
    for (int round = 0; round < 1500; round++) {
      StringBuilder input = new StringBuilder();
      for (int left = random.nextInt(9); left > 0; left--) {
        input.append(words.get(random.nextInt(words.size())));
      }
      target
          .getMethod("fuzzerTestOneInput", byte[].class)
          .invoke(null, (Object) input.toString().getBytes(UTF_8));
    }
  }
}
