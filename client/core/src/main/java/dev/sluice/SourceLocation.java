package dev.sluice;

import static java.util.Objects.requireNonNull;

/**
 * The place in the code that made an entry.
 *
 * @param file the source file's name; may be empty
 * @param line the line, counted from 1, or 0 if unknown
 * @param function such as {@code com.example.Orders.accept}; may be empty
 */
public record SourceLocation(String file, long line, String function) {
  public SourceLocation {
    requireNonNull(file, "file");
    requireNonNull(function, "function");
  }
}
