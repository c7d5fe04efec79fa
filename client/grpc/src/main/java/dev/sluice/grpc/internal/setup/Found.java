package dev.sluice.grpc.internal.setup;

/**
 * A value that could have come from several places.
 *
 * @param source where it did come from, in words for the operator
 */
public record Found<T>(T value, String source) {
  static final String SETTINGS = "the settings";
  static final String METADATA_SERVER = "the metadata server";

  /** Leaves out the value, since credentials print their secrets. */
  @Override
  public String toString() {
    return "a value from " + source;
  }
}
