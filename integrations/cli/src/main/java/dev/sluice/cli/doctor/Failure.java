package dev.sluice.cli.doctor;

import java.util.List;

/** Ends the examination, with the cause as its message. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Cure> cures;

  Failure(String cause, Cure... cures) {
    this(cause, List.of(cures));
  }

  Failure(String cause, List<Cure> cures) {
    super(cause);
    this.cures = cures;
  }

  List<Cure> cures() {
    return cures;
  }
}
