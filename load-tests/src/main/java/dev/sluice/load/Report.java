package dev.sluice.load;

import dev.sluice.load.Results.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;

/** Puts the saved results into the manual: a table under each scenario's marker, and the chart. */
final class Report {
  private static final Path DOCS = Path.of("..", "docs");
  private static final List<String> CHARTED =
      List.of("throughput", "slow-server", "caller", "file", "http");
  private static final int ROW_HEIGHT = 20;
  private static final int AXIS = 560;
  private static final int PIXELS_PER_DOUBLING = 45;

  private Report() {}

  /** A scenario that has not been run keeps its table, and the chart if it is part of that. */
  static void write(Set<String> scenarios) throws IOException {
    Path page = DOCS.resolve("performance.md");
    String text = Files.readString(page);
    for (String scenario : scenarios.stream().filter(Results::areSaved).toList()) {
      String marker = "<!-- " + scenario + " -->\n";
      Bench.require(text.contains(marker), page + " has no place for " + scenario);
      text =
          text.replaceFirst(
              marker + "(\\|.*\n)*",
              Matcher.quoteReplacement(marker + table(Results.load(scenario))));
      System.out.println("Rewrote the table of " + scenario);
    }
    Files.writeString(page, text);
    if (CHARTED.stream().allMatch(Results::areSaved)) {
      List<Row> rows = new ArrayList<>();
      for (String scenario : CHARTED) {
        rows.addAll(Results.load(scenario));
      }
      // A count, such as that of lost entries, has no ratio to draw.
      rows.removeIf(row -> row.unit() == Results.Unit.COUNT);
      Files.writeString(DOCS.resolve("performance.svg"), chart(rows));
      System.out.println("Rewrote the chart");
    }
  }

  static String table(List<Row> rows) {
    StringBuilder table =
        new StringBuilder(
            "| Figure | Sluice | Beside | Its figure | Advantage |\n|---|--:|---|--:|--:|\n");
    for (Row row : rows) {
      table.append(
          String.join(
              " | ",
              "| " + row.figure(),
              row.unit().show(row.sluice()),
              row.peer(),
              row.unit().show(row.peers()),
              times(row.advantage()) + " |\n"));
    }
    return table.toString();
  }

  /** Bars on a logarithmic axis, to the right where Sluice is better. */
  private static String chart(List<Row> rows) {
    StringBuilder svg =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='920' height='%d' font-family='sans-serif' font-size='12'>%n<rect width='100%%' height='100%%' fill='white'/>%n<text x='%d' y='16' text-anchor='middle'>Sluice's advantage, on a logarithmic scale</text>%n",
                (rows.size() + 2) * ROW_HEIGHT,
                AXIS));
    int y = ROW_HEIGHT + 6;
    for (Row row : rows) {
      int end = position(row.advantage());
      svg.append(
          String.format(
              Locale.ROOT,
              "<text x='8' y='%d'>%s, beside %s</text><rect x='%d' y='%d' width='%d' height='14' fill='%s'/><text x='%d' y='%d'>%s</text>%n",
              y + 12,
              row.figure(),
              row.peer(),
              Math.min(AXIS, end),
              y,
              Math.max(1, Math.abs(end - AXIS)),
              row.advantage() >= 1 ? "#2a7ab9" : "#d9822b",
              Math.max(AXIS, end) + 6,
              y + 12,
              times(row.advantage())));
      y += ROW_HEIGHT;
    }
    return svg.append("</svg>\n").toString();
  }

  private static int position(double advantage) {
    return AXIS
        + (int) Math.round(Math.min(6.5, Math.log(advantage) / Math.log(2)) * PIXELS_PER_DOUBLING);
  }

  private static String times(double ratio) {
    return Double.isFinite(ratio) && ratio > 0 && ratio < 1e4
        ? String.format(Locale.ROOT, ratio < 2 ? "%.2f×" : "%.1f×", ratio)
        : "";
  }
}
