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
    Set<String> keys, List<Finder> finders, @Nullable UnaryOperator<String> replacement) {
  public static final RedactionRules NONE = new RedactionRules(Set.of(), List.of(), null);

  public RedactionRules withKeys(List<String> more) {
    for (String key : more) {
      if (key.codePoints().noneMatch(Character::isLetterOrDigit)) {
        throw Checks.refuse("A key to hide", "have a letter or a digit", key);
      }
    }
    return plus(new RedactionRules(Set.copyOf(more), List.of(), null));
  }

  public RedactionRules withReady(List<Sensitive> kinds) {
    return plus(new RedactionRules(Set.of(), kinds.stream().map(ReadyPatterns::of).toList(), null));
  }

  public RedactionRules withPattern(Pattern pattern) {
    return plus(new RedactionRules(Set.of(), List.of(PatternFinder.limited(pattern)), null));
  }

  public RedactionRules withReplacement(UnaryOperator<String> other) {
    return new RedactionRules(keys, finders, other);
  }

  /** Hides what either hides. The other's replacement wins. */
  public RedactionRules plus(RedactionRules other) {
    return new RedactionRules(
        Stream.concat(keys.stream(), other.keys.stream()).collect(Collectors.toUnmodifiableSet()),
        Stream.concat(finders.stream(), other.finders.stream()).distinct().toList(),
        other.replacement != null ? other.replacement : replacement);
  }

  /** For what Sluice says itself. It always masks, so that applying it twice does no harm. */
  public UnaryOperator<String> masker() {
    return keys.isEmpty() && finders.isEmpty()
        ? UnaryOperator.identity()
        : new TextRedactor(new RedactionRules(keys, finders, null))::redact;
  }

  /** Returns null if there is nothing to hide. */
  public @Nullable Redactor redactor() {
    return keys.isEmpty() && finders.isEmpty() ? null : new Redactor(this);
  }
}
