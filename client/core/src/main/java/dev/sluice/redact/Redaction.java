package dev.sluice.redact;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.redact.RedactionRules;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What to hide in messages, fields, labels, URLs and exception text, and what to write instead.
 * Immutable: each method returns a copy.
 *
 * <pre>{@code
 * Redaction.none().keys("password", "ssn").patterns(Sensitive.CARD_NUMBER, Sensitive.EMAIL)
 * }</pre>
 */
@CheckReturnValue
public final class Redaction {
  static {
    InternalAccess.REDACTION.register(
        Redaction.class, redaction -> redaction.rules, Redaction::new);
  }

  private final RedactionRules rules;

  private Redaction(RedactionRules rules) {
    this.rules = rules;
  }

  public static Redaction none() {
    return new Redaction(RedactionRules.NONE);
  }

  /**
   * Also hides the values of fields and labels with these names, at any depth, and what follows
   * {@code name=} or {@code name:} in text. Case, {@code _} and {@code -} are ignored.
   */
  public Redaction keys(String... keys) {
    return new Redaction(rules.withKeys(List.of(keys)));
  }

  public Redaction patterns(Sensitive... patterns) {
    return new Redaction(rules.withReady(List.of(patterns)));
  }

  /**
   * Also hides each match, or its group {@code secret} if it has one. A search that takes more than
   * linear time is broken off, and hides the whole text.
   */
  public Redaction pattern(Pattern pattern) {
    return new Redaction(rules.withPattern(requireNonNull(pattern, "pattern")));
  }

  /** Default: {@link Replacement#encrypt} if {@code LOG_OBFUSCATION_KEY} is set, else the mask. */
  public Redaction replaceWith(Replacement replacement) {
    return new Redaction(
        rules.withReplacement(requireNonNull(replacement, "replacement")::replace));
  }
}
