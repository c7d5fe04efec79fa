package dev.sluice.cli.doctor;

import dev.sluice.internal.value.Text;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;

/** Prints what the steps find. Much of it comes from servers, so all is escaped and masked. */
final class Report {
  private static final String LINE = "%-4s  %-11s  %s";

  private final Consumer<String> lines;
  private final Set<String> secrets = new CopyOnWriteArraySet<>();
  private String step = "";

  Report(Consumer<String> lines) {
    this.lines = lines;
  }

  /** Names the step that the following lines belong to. */
  void begin(String name) {
    step = name;
  }

  void hide(String secret) {
    if (!secret.isEmpty()) {
      secrets.add(secret);
    }
  }

  void ok(String finding) {
    print(LINE.formatted("ok", step, finding));
  }

  /** Adds a line to the one before. */
  void note(String finding) {
    print(LINE.formatted("", "", finding));
  }

  void warn(String finding, List<Cure> cures) {
    print(LINE.formatted("WARN", step, finding));
    cures.forEach(this::print);
  }

  void fail(Failure failure) {
    print(LINE.formatted("FAIL", step, failure.getMessage()));
    failure.cures().forEach(this::print);
  }

  void conclude(String verdict) {
    print("");
    print(verdict);
  }

  private void print(Cure cure) {
    note(cure.advice());
    note("  " + cure.command());
  }

  private void print(String line) {
    String masked = line;
    for (String secret : secrets) {
      masked = masked.replace(secret, "[hidden]");
    }
    lines.accept(Text.printable(masked));
  }
}
