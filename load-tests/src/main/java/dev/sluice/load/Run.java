package dev.sluice.load;

import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A side in its own JVM. After each round it checks that every entry arrived. */
final class Run implements AutoCloseable {
  private final Backend backend;
  private final String side;
  private final Path file = Files.createTempFile("sluice-bench", ".json");
  private final ChildJvm producer;

  Run(Backend backend, String side, String... options) throws IOException {
    List<String> all = new ArrayList<>(List.of("-Xms512m", "-Xmx512m", "-Dfile=" + file));
    // Else a side that allocates little is still touching new pages, long after its warm-up.
    all.add("-XX:+AlwaysPreTouch");
    all.addAll(List.of(options));
    this.backend = backend;
    this.side = side;
    this.producer = backend.startClient(all, Producer.class, side);
  }

  /** Returns the answers of the rounds after the warm-up. */
  List<String> rounds(String command, int entries, int producers, int warmUps, int rounds)
      throws IOException, InterruptedException {
    List<String> answers = new ArrayList<>();
    for (int round = -warmUps; round < rounds; round++) {
      String answer = producer.ask(command + " " + entries + " " + producers);
      long arrived = backend.takeCount() + takeLines();
      Bench.progress("%s, %s: %s", side, round < 0 ? "warm-up" : "round " + (round + 1), answer);
      // In its first round, Google's client adds an entry of its own.
      Bench.require(
          round < 0 || arrived == entries,
          side + " logged " + entries + " entries, but " + arrived + " arrived");
      if (round >= 0) {
        answers.add(answer);
      }
    }
    return answers;
  }

  @Override
  public void close() throws IOException {
    producer.close();
    Files.delete(file);
  }

  private long takeLines() throws IOException {
    long count = 0;
    byte[] chunk = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int length; (length = in.read(chunk)) > 0; ) {
        for (int i = 0; i < length; i++) {
          count += chunk[i] == '\n' ? 1 : 0;
        }
      }
    }
    Files.write(file, new byte[0]);
    return count;
  }
}
