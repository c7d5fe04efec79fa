package dev.sluice.redact;

/** Ready patterns. They leave timestamps, UUIDs and ordinary order numbers alone. */
public enum Sensitive {
  /** 13 to 19 digits, plain or in the usual groups, with an issuer's prefix and a Luhn digit. */
  CARD_NUMBER,
  EMAIL,
  /** International numbers with a plus sign, and North American ones with separators. */
  PHONE,
  IPV4,
  IPV6,
  MAC_ADDRESS,
  /** What follows the word {@code Bearer}, and any JSON Web Token. */
  BEARER_TOKEN
}
