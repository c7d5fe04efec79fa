package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.request.RequestLog;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryContext;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.json.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Carries the sender's trace and labels to a message's consumers, in one header. */
public final class BusInterceptors {
  private static final String HEADER = "sluice-context";

  /** A reply returns to the requester's own Vert.x context, which must stay as it is. */
  private static final String REPLY_PREFIX = "__vertx.reply.";

  /**
   * The open requests that have sent a message, so that a local consumer's entries count as theirs.
   */
  private final Map<String, RequestLog> senders = new ConcurrentSkipListMap<>();

  private final String instance = Long.toHexString(ThreadLocalRandom.current().nextLong());

  private BusInterceptors() {}

  public static void install(EventBus bus) {
    BusInterceptors interceptors = new BusInterceptors();
    bus.addOutboundInterceptor(interceptors::send).addInboundInterceptor(interceptors::receive);
  }

  private void send(DeliveryContext<Object> delivery) {
    if (delivery.message().address().startsWith(REPLY_PREFIX)) {
      delivery.next();
      return;
    }
    LogContext context = Locals.SOURCE.current();
    MultiMap headers = delivery.message().headers();
    // Headers with content are the sender's DeliveryOptions, which other requests may share. Ours
    // stays in them only while Vert.x makes each local consumer its copy.
    synchronized (headers) {
      boolean shared = !headers.isEmpty();
      headers.remove(HEADER);
      if (context != null) {
        headers.add(HEADER, encode(context));
      }
      try {
        delivery.next();
      } finally {
        if (shared) {
          headers.remove(HEADER);
        }
      }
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
    TraceContext trace = context.trace();
    if (trace != null) {
      json.put("trace", trace.toCloudTraceContext()).put("state", trace.traceState());
    }
    RequestLog request = RequestLog.in(context);
    if (request != null) {
      json.put("request", tokenOf(request));
    }
    return json.encode();
  }

  private String tokenOf(RequestLog request) {
    String token = instance + "-" + System.identityHashCode(request) + "-" + request.requestId();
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
      RequestLog request = senders.get(json.getString("request", ""));
      LogContext context = request == null ? LogContext.empty() : request.context();
      for (Map.Entry<String, Object> label : json.getJsonObject("labels")) {
        context = context.withLabel(label.getKey(), String.valueOf(label.getValue()));
      }
      return context.withTrace(
          TraceContext.fromCloudTraceContext(json.getString("trace"))
              .map(trace -> trace.withTraceState(json.getString("state")))
              .orElse(null));
    } catch (RuntimeException malformed) {
      return LogContext.empty();
    }
  }
}
