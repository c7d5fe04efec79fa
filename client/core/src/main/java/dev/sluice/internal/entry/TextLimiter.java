package dev.sluice.internal.entry;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Changes each text of an entry's {@link OptionalParts}, and cuts it to its limit, since much of it
 * comes from the network. One thread at a time.
 */
@SuppressWarnings("ReferenceEquality")
public final class TextLimiter {
  private final UnaryOperator<String> change;
  private boolean hasCut;
  private int changes;

  public TextLimiter(UnaryOperator<String> change) {
    this.change = change;
  }

  public boolean hasCut() {
    return hasCut;
  }

  public @Nullable HttpRequestInfo apply(@Nullable HttpRequestInfo request) {
    if (request == null) {
      return null;
    }
    int before = changes;
    String method = name(request.method());
    String url = limit(request.url(), Limits.URL_BYTES);
    String protocol = name(request.protocol());
    String userAgent = name(request.userAgent());
    String referer = limit(request.referer(), Limits.URL_BYTES);
    String remoteIp = name(request.remoteIp());
    String serverIp = name(request.serverIp());
    return changes == before
        ? request
        : request.toBuilder()
            .method(method)
            .url(url)
            .protocol(protocol)
            .userAgent(userAgent)
            .referer(referer)
            .remoteIp(remoteIp)
            .serverIp(serverIp)
            .build();
  }

  public @Nullable Operation apply(@Nullable Operation operation) {
    return operation == null
        ? null
        : new Operation(
            name(operation.id()), name(operation.producer()), operation.first(), operation.last());
  }

  public @Nullable SourceLocation apply(@Nullable SourceLocation location) {
    return location == null
        ? null
        : new SourceLocation(name(location.file()), location.line(), name(location.function()));
  }

  public Service apply(Service service) {
    return new Service(
        name(service.name()), service.version() == null ? null : name(service.version()));
  }

  public String name(String text) {
    return limit(text, Limits.NAME_BYTES);
  }

  private String limit(String text, int maxBytes) {
    String changed = change.apply(text);
    String limited = Text.clip(changed, maxBytes);
    hasCut |= limited != changed;
    changes += limited == text ? 0 : 1;
    return limited;
  }
}
