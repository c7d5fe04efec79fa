package dev.sluice.context;

import static java.util.Objects.requireNonNull;

/**
 * A longer piece of work that several entries belong to.
 *
 * @param id tells this run from other runs by the same producer
 * @param producer names the kind of work, such as {@code checkout}
 * @param first whether the entry opens the operation
 * @param last whether the entry closes it
 */
public record Operation(String id, String producer, boolean first, boolean last) {
  public Operation {
    requireNonNull(id, "id");
    requireNonNull(producer, "producer");
  }

  /** For an entry in the middle of an operation. */
  public static Operation of(String id, String producer) {
    return new Operation(id, producer, false, false);
  }

  public Operation asFirst() {
    return new Operation(id, producer, true, last);
  }

  public Operation asLast() {
    return new Operation(id, producer, first, true);
  }
}
