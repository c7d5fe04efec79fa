package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.internal.redact.Redactor;
import dev.sluice.internal.value.ValueReader;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a logger adds to each of its entries. Both maps are frozen.
 *
 * @param fields snapshots or suppliers
 * @param redactor applies the rules; null if they hide nothing
 * @param context gives what stands in place of the subscriber's and the thread's, if anything does
 */
public record Bindings(
    Pairs<Object> fields,
    Pairs<String> labels,
    RedactionRules rules,
    @Nullable Redactor redactor,
    ValueReader values,
    @Nullable Supplier<LogContext> context) {
  public Bindings withField(@Nullable String key, @Nullable Object value) {
    Pairs<Object> more = fields.with(String.valueOf(key), values.unlessLazy(value));
    return new Bindings(more.freeze(), labels, rules, redactor, values, context);
  }

  public Bindings withLabel(@Nullable String key, @Nullable String value) {
    Pairs<String> more = labels.plus(String.valueOf(key), String.valueOf(value));
    return new Bindings(fields, more, rules, redactor, values, context);
  }

  public Bindings withRules(RedactionRules more) {
    RedactionRules all = rules.plus(more);
    return new Bindings(
        fields,
        labels,
        all,
        all.redactor(),
        ValueReader.hiding(all.keys(), values.mapper()),
        context);
  }

  public Bindings withContext(Supplier<LogContext> bound) {
    return new Bindings(fields, labels, rules, redactor, values, bound);
  }
}
