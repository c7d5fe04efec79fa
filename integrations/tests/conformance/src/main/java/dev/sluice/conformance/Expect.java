package dev.sluice.conformance;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/** Compares what the service did with what is assumed. */
final class Expect {
  /** The service did something else, which the message tells. */
  static final class Broken extends RuntimeException {
    private static final long serialVersionUID = 1;

    Broken(String observation) {
      super(observation);
    }
  }

  private Expect() {}

  static void equal(String what, Object found, Object assumed) {
    if (!found.equals(assumed)) {
      throw new Broken("%s is %s, not %s".formatted(what, briefly(found), briefly(assumed)));
    }
  }

  static void that(boolean holds, String otherwise) {
    if (!holds) {
      throw new Broken(otherwise);
    }
  }

  /** Returns the refusal, which must be INVALID_ARGUMENT. */
  static StatusRuntimeException invalid(Runnable call) {
    try {
      call.run();
    } catch (StatusRuntimeException refusal) {
      if (refusal.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw refusal;
      }
      return refusal;
    }
    throw new Broken("The service accepted it");
  }

  private static String briefly(Object value) {
    String text = value.toString().strip().replaceAll("\\s+", " ");
    return text.length() <= 300 ? text : text.substring(0, 300) + "...";
  }
}
