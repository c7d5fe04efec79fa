package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A finished command that ran in this JVM. */
record Run(int status, String out, String err) {
  static Run of(Map<String, String> environment, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = Main.run(arguments, environment, out, err);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the variables with more, each given as {@code NAME=value}. */
  static Map<String, String> with(Map<String, String> variables, String... more) {
    Map<String, String> all = new HashMap<>(variables);
    for (String pair : more) {
      all.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return all;
  }

  /** Returns the doctor's verdict on each step, such as {@code ok settings}. */
  List<String> steps() {
    return out.lines()
        .filter(line -> line.matches("(ok|WARN|FAIL) .*"))
        .map(line -> line.replaceFirst("(\\S+) +(\\S+).*", "$1 $2"))
        .toList();
  }
}
