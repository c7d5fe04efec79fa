package dev.sluice.emulator.internal.query;

/** The comparison operators. A sign comes before any that it starts with. */
enum Operator {
  MATCHES("=~"),
  DOES_NOT_MATCH("!~"),
  NOT_EQUAL("!="),
  AT_MOST("<="),
  AT_LEAST(">="),
  EQUAL("="),
  LESS("<"),
  GREATER(">"),
  HAS(":");

  private final String sign;

  Operator(String sign) {
    this.sign = sign;
  }

  String sign() {
    return sign;
  }

  /** Says whether it holds between two values that {@code compareTo} puts in this order. */
  boolean holdsFor(int order) {
    return switch (this) {
      case EQUAL, HAS -> order == 0;
      case NOT_EQUAL -> order != 0;
      case LESS -> order < 0;
      case AT_MOST -> order <= 0;
      case GREATER -> order > 0;
      case AT_LEAST -> order >= 0;
      case MATCHES, DOES_NOT_MATCH -> false;
    };
  }
}
