package dev.sluice.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.List;

/** A child JVM's main loop. It ends with its parent, which closes the input. */
final class Commands {
  interface Handler {
    Object answer(List<String> words) throws Exception;
  }

  private Commands() {}

  @SuppressWarnings("CatchAndPrintStackTrace") // The parent shows it.
  static void serve(Handler handler) {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try {
      for (String line; (line = input.readLine()) != null; ) {
        System.out.println(handler.answer(List.of(line.split(" "))));
      }
    } catch (Throwable failure) {
      failure.printStackTrace();
    }
    Runtime.getRuntime().halt(0);
  }
}
