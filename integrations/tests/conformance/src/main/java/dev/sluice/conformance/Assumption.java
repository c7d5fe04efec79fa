package dev.sluice.conformance;

import java.util.function.Consumer;

/**
 * One thing that Sluice takes the service to do. All experiments write first, so that the suite
 * waits for stored entries only once. Either step throws if the assumption is broken.
 *
 * @param experiment makes its calls
 * @param check looks at what was stored
 */
record Assumption(String statement, Consumer<Service> experiment, Consumer<Service> check) {
  /** For what the answer to a call shows. */
  static Assumption ofCall(String statement, Consumer<Service> experiment) {
    return new Assumption(statement, experiment, service -> {});
  }

  /** For what an earlier assumption's entries show. */
  static Assumption ofStored(String statement, Consumer<Service> check) {
    return new Assumption(statement, service -> {}, check);
  }
}
