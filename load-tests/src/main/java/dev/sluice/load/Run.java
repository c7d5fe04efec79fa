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
  /** What a side does in each round. */
  record Job(String side, String command, int entries, int producers, List<String> options) {}

  private final Backend backend;
  private final Job job;
  private final Path file = Files.createTempFile("sluice-bench", ".json");
  private final ChildJvm producer;
  private final List<String> answers = new ArrayList<>();

  private Run(Backend backend, Job job) throws IOException {
    List<String> options = new ArrayList<>(Backend.CLIENT_HEAP);
    options.add("-Dfile=" + file);
    options.addAll(job.options());
    this.backend = backend;
    this.job = job;
    this.producer = backend.startClient(options, Producer.class, job.side());
  }

  /**
   * Returns each job's answers after its warm-up. The sides take turns, one round each, so that a
   * machine whose speed drifts treats them alike.
   */
  static List<List<String>> inTurns(Backend backend, int warmUps, int rounds, List<Job> jobs)
      throws IOException, InterruptedException {
    List<Run> runs = new ArrayList<>();
    try {
      for (Job job : jobs) {
        runs.add(new Run(backend, job));
      }
      for (int round = -warmUps; round < rounds; round++) {
        for (Run run : runs) {
          run.play(round);
        }
      }
      return runs.stream().map(run -> run.answers).toList();
    } finally {
      for (Run run : runs) {
        run.close();
      }
    }
  }

  private void play(int round) throws IOException, InterruptedException {
    String answer = producer.ask(job.command() + " " + job.entries() + " " + job.producers());
    long arrived = backend.takeCount() + takeLines();
    Bench.progress(
        "%s, %s, %d producing: %s",
        round < 0 ? "warm-up" : "round " + (round + 1), job.side(), job.producers(), answer);
    // Warm-ups go unchecked: in the first, Google's client adds an entry of its own.
    if (round >= 0) {
      Bench.require(
          arrived == job.entries(),
          job.side() + " logged " + job.entries() + " entries, but " + arrived + " arrived");
      answers.add(answer);
    }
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
