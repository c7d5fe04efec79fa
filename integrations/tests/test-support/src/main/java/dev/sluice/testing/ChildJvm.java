package dev.sluice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/**
 * A second JVM, talked to in lines. It inherits no variable, so it cannot find Google by accident.
 */
public final class ChildJvm implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(15);

  private final Process process;
  private final PrintStream input;

  @SuppressWarnings("JdkObsolete") // Two threads use it.
  private final StringBuffer errors = new StringBuffer();

  private final Thread errorReader;

  /** An empty element marks the end. */
  private final BlockingQueue<Optional<String>> output = new LinkedBlockingQueue<>();

  private ChildJvm(Process process) {
    this.process = process;
    this.input = new PrintStream(process.getOutputStream(), true, UTF_8);
    this.errorReader =
        pump(process.errorReader(UTF_8), line -> errors.append(line).append('\n'), () -> {});
    pump(
        process.inputReader(UTF_8),
        line -> output.add(Optional.of(line)),
        () -> output.add(Optional.empty()));
  }

  /** Runs a class from this JVM's class path. */
  public static ChildJvm start(
      Class<?> main, Map<String, String> environment, String... arguments) {
    return start(List.of(), main, environment, arguments);
  }

  public static ChildJvm start(
      List<String> options, Class<?> main, Map<String, String> environment, String... arguments) {
    return startThrough(List.of(), options, main, environment, arguments);
  }

  /** Gives the JVM's command line to a launcher, such as a shell that first sets a limit. */
  public static ChildJvm startThrough(
      List<String> launcher,
      List<String> options,
      Class<?> main,
      Map<String, String> environment,
      String... arguments) {
    List<String> command = new ArrayList<>(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(options);
    command.add(main.getName());
    command.addAll(List.of(arguments));
    return launch(launcher, command, environment);
  }

  public static ChildJvm start(List<String> javaArguments, Map<String, String> environment) {
    return launch(List.of(), javaArguments, environment);
  }

  private static ChildJvm launch(
      List<String> launcher, List<String> javaArguments, Map<String, String> environment) {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(launcher));
    builder.command().add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    builder.command().addAll(javaArguments);
    builder.environment().clear();
    builder
        .environment()
        .putAll(Map.of("GCE_METADATA_HOST", "127.0.0.1:9", "NO_GCE_CHECK", "true"));
    builder.environment().putAll(environment);
    try {
      return new ChildJvm(builder.start());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns the next line of its standard output. */
  public String readLine() throws InterruptedException {
    Optional<String> line = output.poll(PATIENCE.toSeconds(), SECONDS);
    if (line == null || line.isEmpty()) {
      errorReader.join(1000);
      throw new AssertionError("The child JVM printed no further line. Its errors:\n" + errors);
    }
    return line.get();
  }

  /** Sends a line, and returns the next that it prints. */
  @CanIgnoreReturnValue
  public String ask(String line) throws InterruptedException {
    input.println(line);
    return readLine();
  }

  /** Sends SIGTERM, and leaves its streams open. */
  public void terminate() {
    process.toHandle().destroy();
  }

  /** Returns the exit status. */
  @CanIgnoreReturnValue
  public int awaitExit(Duration timeout) throws InterruptedException {
    if (!process.waitFor(timeout.toMillis(), MILLISECONDS)) {
      throw new AssertionError(
          "The child JVM still runs after " + timeout + ". Its errors:\n" + errors);
    }
    errorReader.join(1000);
    return process.exitValue();
  }

  public String errors() {
    return errors.toString();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static Thread pump(BufferedReader reader, Consumer<String> lines, Runnable atEnd) {
    Thread thread =
        new Thread(
            () -> {
              try {
                reader.lines().forEach(lines);
              } catch (UncheckedIOException closed) {
                // Killing the child closes its streams.
              } finally {
                atEnd.run();
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
