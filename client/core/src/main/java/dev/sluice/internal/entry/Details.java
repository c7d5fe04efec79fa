package dev.sluice.internal.entry;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The parts that most entries lack, kept together so that those entries pay for one reference. */
public record Details(
    @Nullable HttpRequestInfo httpRequest,
    @Nullable Operation operation,
    @Nullable SourceLocation sourceLocation,
    @Nullable LogName logName,
    @Nullable Resource resource,
    @Nullable String insertId) {
  public static final Details NONE = new Details(null, null, null, null, null, null);

  /** Returns a copy whose names have gone through the function, or null for null. */
  public static @Nullable Operation renamed(
      @Nullable Operation operation, UnaryOperator<String> name) {
    return operation == null
        ? null
        : new Operation(
            name.apply(operation.id()),
            name.apply(operation.producer()),
            operation.first(),
            operation.last());
  }

  public static @Nullable SourceLocation renamed(
      @Nullable SourceLocation location, UnaryOperator<String> name) {
    return location == null
        ? null
        : new SourceLocation(
            name.apply(location.file()), location.line(), name.apply(location.function()));
  }
}
