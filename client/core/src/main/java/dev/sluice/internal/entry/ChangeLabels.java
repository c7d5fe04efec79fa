package dev.sluice.internal.entry;

/** The labels that say what Sluice had to change in an entry. */
public final class ChangeLabels {
  /** Set to {@code true} when something was cut to fit. */
  public static final String TRUNCATED = "sluice_truncated";

  private ChangeLabels() {}

  /** Returns the label that holds a setting's value when the service would have refused it. */
  public static String ignored(String setting) {
    return "sluice_ignored_" + setting;
  }
}
