package dev.sluice.internal.entry;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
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
}
