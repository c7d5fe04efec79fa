package dev.sluice.internal.redact;

import dev.sluice.internal.config.Checks;
import dev.sluice.redact.Sensitive;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a redaction hides.
 *
 * @param keys as the user wrote them
 * @param replacement null where the environment or the parent logger decides
 */
public record RedactionRules(
    Set<String> keys,
    List<ReadyPatterns.Search> ready,
    List<Pattern> patterns,
    @Nullable UnaryOperator<String> replacement) {
  public static final RedactionRules NONE =
      new RedactionRules(Set.of(), List.of(), List.of(), null);

  public RedactionRules withKeys(List<String> more) {
    for (String key : more) {
      if (key.codePoints().noneMatch(Character::isLetterOrDigit)) {
        throw Checks.refuse("A key to hide", "have a letter or a digit", key);
      }
    }
    return plus(new RedactionRules(Set.copyOf(more), List.of(), List.of(), null));
  }

  public RedactionRules withReady(List<Sensitive> kinds) {
    // Asking for none must not compile them all.
    return kinds.isEmpty()
        ? this
        : plus(new RedactionRules(Set.of(), ReadyPatterns.of(kinds), List.of(), null));
  }

  public RedactionRules withPattern(Pattern pattern) {
    return plus(new RedactionRules(Set.of(), List.of(), List.of(pattern), null));
  }

  public RedactionRules withReplacement(UnaryOperator<String> other) {
    return new RedactionRules(keys, ready, patterns, other);
  }

  /** Hides what either hides. The other's replacement wins. */
  public RedactionRules plus(RedactionRules other) {
    return new RedactionRules(
        Stream.concat(keys.stream(), other.keys.stream()).collect(Collectors.toUnmodifiableSet()),
        Stream.concat(ready.stream(), other.ready.stream()).distinct().toList(),
        Stream.concat(patterns.stream(), other.patterns.stream()).distinct().toList(),
        other.replacement != null ? other.replacement : replacement);
  }

  /** For what Sluice says itself. It always masks, so that applying it twice does no harm. */
  public UnaryOperator<String> masker() {
    return hidesNothing()
        ? UnaryOperator.identity()
        : new TextRedactor(keys, ready, patterns, null)::redact;
  }

  /** Returns null if there is nothing to hide. */
  public @Nullable Redactor redactor() {
    return hidesNothing()
        ? null
        : new Redactor(new TextRedactor(keys, ready, patterns, replacement));
  }

  private boolean hidesNothing() {
    return keys.isEmpty() && ready.isEmpty() && patterns.isEmpty();
  }
}
