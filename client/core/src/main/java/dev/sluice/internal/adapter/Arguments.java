package dev.sluice.internal.adapter;

import dev.sluice.internal.value.Messages;
import dev.sluice.internal.value.Text;
import dev.sluice.redact.Redactable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Treats a line's arguments as their author expects, who may never have heard of Sluice. */
public final class Arguments {
  private Arguments() {}

  /** Whether the framework's own formatting could print what a {@link Redactable} would hide. */
  public static boolean mayHideSecrets(@Nullable Object @Nullable [] arguments) {
    return arguments != null && Arrays.stream(arguments).anyMatch(Arguments::mayHideSecret);
  }

  /** Returns the argument itself, or as text with its stand-ins if it could have any. */
  public static @Nullable Object withoutSecrets(@Nullable Object argument) {
    return mayHideSecret(argument)
        ? Messages.format("{}", new Object[] {argument}, Set.of())
        : argument;
  }

  /** A supplier is not lazy here: running it might block, or yield a token. */
  static @Nullable Object inert(@Nullable Object value) {
    return value instanceof Supplier<?> supplier
        ? (value instanceof Redactable ? withoutSecrets(value) : Text.of(supplier))
        : value;
  }

  static @Nullable Object @Nullable [] allInert(@Nullable Object @Nullable [] arguments) {
    return arguments == null ? null : Arrays.stream(arguments).map(Arguments::inert).toArray();
  }

  private static boolean mayHideSecret(@Nullable Object value) {
    return value instanceof Redactable
        || value instanceof Collection<?>
        || value instanceof Map<?, ?>
        || value instanceof Optional<?>
        || value instanceof Object[];
  }
}
