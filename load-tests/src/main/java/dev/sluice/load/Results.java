package dev.sluice.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One scenario's figures, each beside the peer's from the same run. */
final class Results {
  /** A figure's unit, and which way is better. */
  enum Unit {
    RATE("%,.0f/s", true),
    MICROS("%,.2f µs", false),
    MILLIS("%,.0f ms", false),
    NANOS("%,.1f ns", false),
    BYTES("%,.0f B", false),
    MEBIBYTES("%,.1f MiB", false),
    COUNT("%,.0f", false);

    private final String format;
    private final boolean moreIsBetter;

    Unit(String format, boolean moreIsBetter) {
      this.format = format;
      this.moreIsBetter = moreIsBetter;
    }

    String show(double value) {
      return String.format(Locale.ROOT, format, value);
    }
  }

  /** One comparison. */
  record Row(String figure, Unit unit, double sluice, String peer, double peers) {
    /** Above 1 where Sluice is better. */
    double advantage() {
      return unit.moreIsBetter ? sluice / peers : peers / sluice;
    }
  }

  private static final Path FOLDER = Path.of("target", "results");

  private final List<Row> rows = new ArrayList<>();

  static boolean areSaved(String scenario) {
    return Files.exists(fileOf(scenario));
  }

  static List<Row> load(String scenario) throws IOException {
    return Files.readAllLines(fileOf(scenario)).stream()
        .map(line -> line.split("\t", -1))
        .map(
            cells ->
                new Row(
                    cells[0],
                    Unit.valueOf(cells[1]),
                    Double.parseDouble(cells[2]),
                    cells[3],
                    Double.parseDouble(cells[4])))
        .toList();
  }

  void add(String figure, Unit unit, double sluice, String peer, double peers) {
    rows.add(new Row(figure, unit, sluice, peer, peers));
  }

  List<Row> rows() {
    return rows;
  }

  void save(String scenario) throws IOException {
    Files.createDirectories(FOLDER);
    Files.write(
        fileOf(scenario),
        rows.stream()
            .map(
                row ->
                    Stream.of(row.figure(), row.unit(), row.sluice(), row.peer(), row.peers())
                        .map(String::valueOf)
                        .collect(Collectors.joining("\t")))
            .toList());
  }

  private static Path fileOf(String scenario) {
    return FOLDER.resolve(scenario + ".tsv");
  }
}
