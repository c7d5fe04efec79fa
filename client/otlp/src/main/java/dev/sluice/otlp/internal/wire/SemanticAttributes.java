package dev.sluice.otlp.internal.wire;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.ErrorEvent;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.entry.ThrowableSnapshot;
import dev.sluice.internal.value.Values;
import dev.sluice.internal.work.http.GrpcStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An entry's attributes, under the names of OpenTelemetry's semantic conventions. */
final class SemanticAttributes {
  private static final String THREAD = "thread";
  private static final String THREAD_NAME = "thread.name";
  private static final String MESSAGING_SYSTEM = "messagingSystem";
  private static final String ERROR_TYPE = "error.type";

  /** The conventions' word for a method that the server does not know. */
  private static final String OTHER = "_OTHER";

  private static final Set<String> HTTP_METHODS =
      Set.of(
          "CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "QUERY", "TRACE");
  private static final Pattern CLASS_NAME =
      Pattern.compile("[\\p{L}_$][\\p{L}\\p{N}_$.]{0,1023}(?=: |$)");

  private final Entry entry;
  private final Attributes attributes = new Attributes();

  /** The fields that the conventions have another name for. */
  private final List<String> renamed = new ArrayList<>();

  private SemanticAttributes(Entry entry) {
    this.entry = entry;
  }

  /**
   * Whether they are just its fields and labels, as for most entries, so that none need be made.
   */
  @SuppressWarnings("ReferenceEquality")
  static boolean areFieldsAndLabels(Entry entry) {
    Pairs<Object> fields = entry.fields();
    Pairs<String> labels = entry.labels();
    boolean plain =
        entry.parts() == OptionalParts.NONE
            && !fields.containsKey(Keys.STACK_TRACE)
            && !fields.containsKey(MESSAGING_SYSTEM)
            && !fields.containsKey("");
    for (int i = 0; plain && i < labels.size(); i++) {
      plain = !labels.key(i).isEmpty() && !fields.containsKey(labels.key(i));
    }
    return plain;
  }

  /** Every bridged line has its thread, so that name is changed without making a list. */
  static String keyOfField(Entry entry, int index) {
    String key = entry.fields().key(index);
    return key.equals(THREAD)
            && entry.fields().value(index) instanceof String
            && !has(entry, THREAD_NAME)
        ? THREAD_NAME
        : key;
  }

  /** The conventions have the first claim to a key, then the fields, and then the labels. */
  static Pairs<Object> of(Entry entry) {
    SemanticAttributes made = new SemanticAttributes(entry);
    made.exception();
    made.code();
    if (entry.parts().httpRequest() != null) {
      made.request(entry.parts().httpRequest());
    }
    made.work();
    made.filing();
    made.fieldsAndLabels();
    return made.attributes.pairs;
  }

  private void exception() {
    ThrowableSnapshot thrown = entry.thrown();
    if (thrown == null) {
      return;
    }
    if (CLASS_NAME.matcher(thrown.type()).matches()) { // Redaction may have left only a mask.
      attributes
          .known("exception.type", thrown.type())
          .known("exception.message", thrown.message());
    }
    ErrorEvent error = entry.parts().error();
    attributes.known(
        "exception.stacktrace",
        error != null && error.thrown() != null ? thrown.print() : take(Keys.STACK_TRACE));
  }

  private void code() {
    ErrorEvent error = entry.parts().error();
    SourceLocation location = entry.parts().sourceLocation();
    if (location == null && error != null) {
      location = error.location();
    }
    if (location != null) {
      attributes
          .known("code.function.name", location.function())
          .known("code.file.path", location.file())
          .known("code.line.number", location.line());
    }
  }

  private void request(HttpRequestInfo request) {
    UrlParts url = UrlParts.of(request.url());
    double seconds =
        Math.max(0, request.latency().toSeconds() + request.latency().toNanosPart() / 1e9);
    // The conventions are for spans, which have their own duration. These names are the metrics'.
    if (entry.fields().get("grpcStatus") instanceof Number code && code.intValue() >= 0) {
      renamed.add("grpcStatus");
      rpc(url.path().replaceFirst("^/", ""), new GrpcStatus(code.intValue()));
      attributes.known("rpc.server.call.duration", seconds);
    } else {
      http(request, url);
      attributes.known("http.server.request.duration", seconds);
    }
    attributes
        .known("server.address", url.host())
        .known("server.port", url.port())
        .known("client.address", request.remoteIp())
        .known("network.local.address", request.serverIp())
        .known("network.protocol.version", versionOf(request.protocol()))
        .known("user_agent.original", request.userAgent())
        .known("http.request.size", request.requestBytes())
        .known("http.response.size", request.responseBytes());
  }

  private void http(HttpRequestInfo request, UrlParts url) {
    String method = request.method();
    boolean usual = method.isEmpty() || HTTP_METHODS.contains(method);
    attributes
        .known("http.request.method", usual ? method : OTHER)
        .known("http.request.method_original", usual ? null : method)
        .known("url.scheme", url.scheme())
        .known("url.path", url.path())
        .known("url.query", url.query())
        .known("http.route", take("route"))
        .known("http.response.status_code", request.status());
    if (!request.referer().isEmpty()) {
      attributes.known("http.request.header.referer", Values.Items.of(List.of(request.referer())));
    }
    String failure = request.status() >= 500 ? Integer.toString(request.status()) : "";
    attributes.known(ERROR_TYPE, requireNonNullElse(errorClass(), failure));
  }

  private void rpc(String method, GrpcStatus status) {
    boolean served = method.equals(entry.fields().get("route"));
    attributes
        .known("rpc.system.name", "grpc")
        .known("rpc.method", served ? take("route") : OTHER)
        .known("rpc.method_original", served ? null : method)
        .known("rpc.status_code", status.name())
        .known(ERROR_TYPE, status.asHttp() >= 500 ? status.name() : null);
  }

  private void work() {
    String system = take(MESSAGING_SYSTEM);
    if (system != null) {
      attributes
          .known("messaging.system", system)
          .known("messaging.operation.type", "process")
          .known("messaging.destination.name", take("messagingDestination"))
          .known("messaging.message.id", take("workId"));
    }
    if (entry.fields().containsKey("work") && entry.fields().containsKey("outcome")) {
      attributes.known(ERROR_TYPE, errorClass());
    }
  }

  /** Cloud Logging's own parts, of which only the insert id has a convention. */
  private void filing() {
    OptionalParts parts = entry.parts();
    attributes.known("log.record.uid", parts.insertId());
    LogName log = parts.logName();
    if (log != null) {
      attributes.known("log.name", log.id()).known("gcp.log_parent", log.parent());
    }
    Operation operation = parts.operation();
    if (operation != null) {
      Attributes members =
          new Attributes()
              .known("id", operation.id())
              .known("producer", operation.producer())
              .known("first", operation.first())
              .known("last", operation.last());
      attributes.known("gcp.operation", members.pairs);
    }
    Resource resource = parts.resource();
    if (resource != null) {
      attributes.known(
          "gcp.resource",
          Pairs.empty().with("type", resource.type()).with("labels", resource.labels()));
    }
  }

  private void fieldsAndLabels() {
    Predicate<String> coming = key -> has(entry, key);
    Pairs<Object> fields = entry.fields();
    for (int i = 0; i < fields.size(); i++) {
      if (!renamed.contains(fields.key(i))) {
        attributes.given(keyOfField(entry, i), fields.value(i), coming);
      }
    }
    entry.labels().forEach((key, value) -> attributes.given(key, value, coming));
  }

  /** Returns a field's text, and keeps that field out of the attributes. */
  private @Nullable String take(String field) {
    if (entry.fields().get(field) instanceof String text && !text.isEmpty()) {
      renamed.add(field);
      return text;
    }
    return null;
  }

  /** Returns the class of the exception that ended a unit of work. */
  private @Nullable String errorClass() {
    if (entry.fields().get("error") instanceof String summary) {
      Matcher name = CLASS_NAME.matcher(summary);
      return name.lookingAt() ? name.group() : null;
    }
    return null;
  }

  private static boolean has(Entry entry, String key) {
    return entry.fields().containsKey(key) || entry.labels().containsKey(key);
  }

  private static String versionOf(String protocol) {
    String version = protocol.substring(protocol.indexOf('/') + 1);
    return version.equals("2.0") || version.equals("3.0") ? version.substring(0, 1) : version;
  }
}
