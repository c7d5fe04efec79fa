package dev.sluice.otlp.internal;

import static java.util.Objects.requireNonNullElseGet;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.protobuf.SpareBuffers;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.otlp.internal.link.GrpcLink;
import dev.sluice.otlp.internal.link.HttpLink;
import dev.sluice.otlp.internal.link.Link;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import dev.sluice.otlp.internal.wire.GoogleProfile;
import dev.sluice.otlp.internal.wire.RequestEncoder;
import dev.sluice.otlp.internal.wire.StandardProfile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes batches as requests that the receiver has room for, and hands them to a link. */
public final class OtlpTransport implements Transport {
  /** A gRPC server refuses more than 4 MiB, unless it is told otherwise. */
  private static final int MOST_BYTES = (4 << 20) - 1024;

  /** So that a stray refusal cannot leave all later requests tiny. */
  private static final int LEAST_LIMIT = 32 << 10;

  private static final Outcome OVER_THE_LIMIT =
      new Outcome.TooLarge(new Outcome.Problem("The request is too large.", null));

  private final OtlpSettings settings;
  private final TransportHost host;
  private final SpareBuffers spares = new SpareBuffers();
  private final RequestEncoder encoder;
  private final Link link;

  /** Falls when the receiver refuses a request for its size, so that the next need not travel. */
  private int limit = MOST_BYTES;

  private int lastSize;

  public OtlpTransport(OtlpSettings settings, TransportHost host) {
    this.settings = settings;
    this.host = host;
    this.encoder =
        new RequestEncoder(
            settings.resource,
            settings.googleProfile
                ? new GoogleProfile(host.client().logId())
                : new StandardProfile());
    this.link =
        settings.grpc ? new GrpcLink(settings, spares, host) : new HttpLink(settings, spares, host);
  }

  @Override
  public Attempt send(List<Entry> batch) {
    WireBuffer request =
        requireNonNullElseGet(spares.poll(), () -> new WireBuffer(lastSize + lastSize / 8));
    request.clear();
    encoder.write(request, batch);
    int size = request.size();
    int records = batch.size();
    lastSize = Math.min(size, limit);
    if (size > limit && records > 1) {
      spares.offer(request);
      host.wakeWriter();
      return () -> OVER_THE_LIMIT;
    }
    Attempt call = link.send(request, records);
    return new Attempt() {
      @Override
      public @Nullable Outcome poll() throws Throwable {
        Outcome outcome = call.poll();
        if (outcome instanceof Outcome.TooLarge) {
          limit = Math.max(LEAST_LIMIT, Math.min(limit, size / 4 * 3));
        }
        return outcome;
      }

      @Override
      public void cancel() {
        call.cancel();
      }
    };
  }

  @Override
  public boolean isReady() {
    return link.isReady();
  }

  @Override
  public long timeout() {
    return Nanos.of(settings.timeout);
  }

  @Override
  public boolean usesGrpc() {
    return settings.grpc;
  }

  @Override
  public boolean reconnect() {
    return link.reconnect();
  }

  @Override
  public void close() {
    link.close();
  }
}
