package dev.sluice;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.format.Formats;
import dev.sluice.internal.transport.LineFormat;
import java.util.function.Function;

/** How an entry becomes a line. Whatever the entry holds, it cannot start another. */
public final class Format {
  private final LineFormat.Factory factory;

  private Format(LineFormat.Factory factory) {
    this.factory = factory;
  }

  /** The structured JSON that Cloud Run, GKE, Cloud Functions and App Engine read. */
  public static Format google() {
    return new Format(Formats.GOOGLE);
  }

  /** The same, with the key names that Fluent Bit's Stackdriver output reads by default. */
  public static Format fluentBit() {
    return new Format(Formats.FLUENT_BIT);
  }

  /** The same, with the key names that the Ops Agent reads. */
  public static Format opsAgent() {
    return new Format(Formats.OPS_AGENT);
  }

  public static Format bunyan() {
    return new Format(Formats.BUNYAN);
  }

  public static Format pino() {
    return new Format(Formats.PINO);
  }

  /** Bunyan, with the level's name as {@code severity}. */
  public static Format cloudWatch() {
    return new Format(Formats.CLOUD_WATCH);
  }

  /** For people. It has colour on a terminal, unless {@code NO_COLOR} is set. */
  public static Format console() {
    return new Format(Formats.CONSOLE);
  }

  /**
   * Your own. The function runs on the destination's thread, and returns a line without its end.
   * Control characters in it are escaped. If it throws, that entry counts as failed.
   */
  public static Format of(Function<EntryView, String> line) {
    return new Format(Formats.custom(requireNonNull(line, "line")));
  }

  LineFormat.Factory factory() {
    return factory;
  }
}
