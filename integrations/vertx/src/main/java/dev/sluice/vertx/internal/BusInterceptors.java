package dev.sluice.vertx.internal;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.work.WorkUnit;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryContext;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.Message;
import io.vertx.core.json.JsonObject;
import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Carries the sender's trace and labels to a message's consumers, in one header. */
public final class BusInterceptors {
  private static final String HEADER = "sluice-context";

  private static final @Nullable Field HEADERS = headersField();

  /** A reply returns to the requester's own Vert.x context, which must stay as it is. */
  private static final String REPLY_PREFIX = "__vertx.reply.";

  /**
   * The open units of work that have sent a message, so that a local consumer's entries count as
   * theirs.
   */
  private final Map<String, WorkUnit> senders = new ConcurrentSkipListMap<>();

  private final String instance = Long.toHexString(ThreadLocalRandom.current().nextLong());

  private BusInterceptors() {}

  public static void install(EventBus bus) {
    if (HEADERS == null) {
      throw new IllegalStateException(
          "The event bus needs --add-opens io.vertx.core/io.vertx.core.eventbus.impl=dev.sluice.vertx on the module path");
    }
    BusInterceptors interceptors = new BusInterceptors();
    bus.addOutboundInterceptor(interceptors::send).addInboundInterceptor(interceptors::receive);
  }

  private void send(DeliveryContext<Object> delivery) {
    Message<Object> message = delivery.message();
    if (!message.address().startsWith(REPLY_PREFIX)) {
      LogContext context = Locals.current();
      if (context != null || message.headers().contains(HEADER)) {
        ownHeadersOf(message)
            .ifPresent(
                headers ->
                    headers.set(HEADER, encode(requireNonNullElse(context, LogContext.empty()))));
      }
    }
    delivery.next();
  }

  /**
   * A message holds the very headers of the sender's {@code DeliveryOptions}, which other requests
   * may share. Where it cannot be given a copy, it goes without a context.
   */
  private static Optional<MultiMap> ownHeadersOf(Message<?> message) {
    MultiMap copy = MultiMap.caseInsensitiveMultiMap().addAll(message.headers());
    try {
      if (HEADERS != null) {
        HEADERS.set(message, copy);
        return Optional.of(copy);
      }
    } catch (IllegalAccessException | IllegalArgumentException foreign) {
      // Not Vert.x's own kind of message.
    }
    return Optional.empty();
  }

  private static @Nullable Field headersField() {
    try {
      Field field =
          Class.forName("io.vertx.core.eventbus.impl.MessageImpl").getDeclaredField("headers");
      return field.trySetAccessible() ? field : null;
    } catch (ReflectiveOperationException changed) {
      return null;
    }
  }

  private void receive(DeliveryContext<Object> delivery) {
    if (!delivery.message().address().startsWith(REPLY_PREFIX)) {
      // Even without a header: the consumer's context may have inherited its registrar's.
      Locals.put(Vertx.currentContext(), decode(delivery.message().headers().get(HEADER)));
    }
    delivery.next();
  }

  private String encode(LogContext context) {
    JsonObject json =
        new JsonObject().put("labels", new JsonObject(new LinkedHashMap<>(context.labels())));
    WorkUnit request = WorkUnit.of(context);
    TraceContext trace = (request == null ? context : request.traced(context)).trace();
    if (trace != null) {
      // Only the second form has all the flags, and only the first can do without a span.
      json.put("trace", trace.toCloudTraceContext())
          .put("parent", trace.spanId() == null ? null : trace.toTraceparent())
          .put("state", trace.traceState());
    }
    if (request != null) {
      json.put("request", tokenOf(request));
    }
    return json.encode();
  }

  private String tokenOf(WorkUnit request) {
    String token =
        instance + "-" + System.identityHashCode(request) + "-" + request.context().requestId();
    if (senders.putIfAbsent(token, request) == null) {
      request.whenEnded(() -> senders.remove(token));
    }
    return token;
  }

  private LogContext decode(@Nullable String header) {
    if (header == null) {
      return LogContext.empty();
    }
    try {
      JsonObject json = new JsonObject(header);
      WorkUnit request = senders.get(json.getString("request", ""));
      LogContext context = request == null ? LogContext.empty() : request.context();
      for (Map.Entry<String, Object> label : json.getJsonObject("labels")) {
        context = context.withLabel(label.getKey(), String.valueOf(label.getValue()));
      }
      return context.withTrace(
          TraceContext.fromTraceparent(json.getString("parent"))
              .or(() -> TraceContext.fromCloudTraceContext(json.getString("trace")))
              .map(trace -> trace.withTraceState(json.getString("state")))
              .orElse(null));
    } catch (RuntimeException malformed) {
      return LogContext.empty();
    }
  }
}
