package dev.sluice.grpc.internal;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.grpc.internal.wire.RequestEncoder;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.TransportHost;
import io.grpc.CallOptions;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes the calls to the API. Once it is built, only the writer uses it. */
final class Connection {
  static final MethodDescriptor<InputStream, byte[]> WRITE =
      UnaryChannel.method("google.logging.v2.LoggingServiceV2/WriteLogEntries");
  private static final Metadata.Key<String> API_CLIENT =
      Metadata.Key.of("x-goog-api-client", Metadata.ASCII_STRING_MARSHALLER);

  private final StatusInterpreter interpreter;
  private final @Nullable Authorizer authorizer;
  private final UnaryChannel channel;
  private final InsertIds insertIds;

  /** The set-up thread replaces it when metadata comes late. */
  private volatile RequestEncoder encoder;

  Connection(
      ApiSettings settings,
      Setup.Result setup,
      TransportHost host,
      InsertIds insertIds,
      boolean spooled) {
    this.insertIds = insertIds;
    this.encoder = new RequestEncoder(setup.defaults(), insertIds);
    this.interpreter = new StatusInterpreter(setup.endpoint(), setup.defaults().parent(), spooled);
    this.authorizer =
        setup.credentials() == null
            ? null
            : new Authorizer(setup.credentials(), setup.quotaProject(), host.client().logId());
    ApiSettings.Link link = settings.link();
    this.channel =
        new UnaryChannel(
            new ChannelFactory(
                setup.endpoint(),
                authorizer != null,
                link.trustedCertificates(),
                host.client().logId()),
            WRITE,
            CallOptions.DEFAULT
                .withCallCredentials(authorizer)
                .withCompression(link.gzip() ? "gzip" : null),
            link.callTimeout(),
            link.idleLimit(),
            host);
  }

  /** Starts a call with this many entries, which the function encodes. */
  Attempt write(
      int entries, Function<RequestEncoder, InputStream> request, Predicate<String> hasLogUnder) {
    return new Write(entries, request, hasLogUnder);
  }

  /** Any thread may call this. */
  StoredSize storedSize() {
    return encoder.storedSize();
  }

  Defaults defaults() {
    return encoder.defaults();
  }

  void fileUnder(Defaults defaults) {
    encoder = new RequestEncoder(defaults, insertIds);
  }

  void replaceChannel() {
    channel.replace();
  }

  void close() {
    channel.close();
    if (authorizer != null) {
      authorizer.close();
    }
  }

  private UnaryChannel.Call start(Function<RequestEncoder, InputStream> request) {
    Metadata headers = new Metadata();
    headers.put(API_CLIENT, "gl-java/" + Runtime.version().feature() + " sluice");
    return channel.start(request.apply(encoder), headers);
  }

  /** One call, and a second with a new token if the service refuses the first's. */
  private final class Write implements Attempt {
    private final int entries;
    private final Function<RequestEncoder, InputStream> request;
    private final Predicate<String> hasLogUnder;
    private final long token = authorizer == null ? 0 : authorizer.tokenNumber();
    private UnaryChannel.Call call;
    private boolean repeated;

    Write(
        int entries, Function<RequestEncoder, InputStream> request, Predicate<String> hasLogUnder) {
      this.hasLogUnder = hasLogUnder;
      this.entries = entries;
      this.request = request;
      this.call = start(request);
    }

    @Override
    public @Nullable Outcome poll() {
      UnaryChannel.Ending ending = call.poll();
      if (ending == null) {
        return null;
      }
      Status status = ending.status();
      // A status that we made ourselves, for want of a token, has a cause.
      if (authorizer != null
          && !repeated
          && status.getCode() == Status.Code.UNAUTHENTICATED
          && status.getCause() == null) {
        authorizer.distrust(token);
        call = start(request);
        repeated = true;
        return null;
      }
      return interpreter.of(status, ending.trailers(), entries, hasLogUnder);
    }

    @Override
    public void cancel() {
      call.abandon();
    }
  }
}
