package dev.sluice.redact;

/** Ready patterns. They leave timestamps, UUIDs and ordinary order numbers alone. */
public enum Sensitive {
  /** 12 to 19 digits, plain or in groups, with an issuer's prefix and a Luhn digit. */
  CARD_NUMBER,
  EMAIL,
  /** International numbers, and national ones that are written in groups. */
  PHONE,
  IPV4,
  IPV6,
  MAC_ADDRESS,
  /** What follows the word {@code Bearer}, and any JSON Web Token. */
  BEARER_TOKEN,
  /**
   * Private keys, JSON Web Tokens, the value of an {@code Authorization} header, the password in a
   * URL, and the keys and tokens of Google, AWS, GitHub, Slack and Stripe.
   */
  CREDENTIAL
}
