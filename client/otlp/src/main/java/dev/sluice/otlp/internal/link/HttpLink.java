package dev.sluice.otlp.internal.link;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.protobuf.SpareBuffers;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * OTLP over HTTP/1.1. Each call in flight has a thread and a connection, and later calls reuse
 * both.
 */
public final class HttpLink implements Link {
  /** The writer bounds the calls. This bounds those that it gave up on while a look-up hung. */
  private static final int MOST_THREADS = 256;

  private final OtlpSettings settings;
  private final SpareBuffers spares;
  private final TransportHost host;
  private final Answers answers;
  private final HttpStatusInterpreter interpreter;
  private final HttpConnectionPool connections;
  private final Worker worker;

  public HttpLink(OtlpSettings settings, SpareBuffers spares, TransportHost host) {
    this.settings = settings;
    this.spares = spares;
    this.host = host;
    this.answers = new Answers(settings, host);
    this.interpreter = new HttpStatusInterpreter(answers);
    this.connections = new HttpConnectionPool(settings);
    this.worker = new Worker("sluice-http-" + host.client().logId(), MOST_THREADS);
  }

  @Override
  public Attempt send(WireBuffer request, int records) {
    Call call = new Call(request, records);
    if (!worker.executeOrSkip(call)) {
      call.failure = new IOException("Too many earlier calls still hang");
      host.wakeWriter();
    }
    return call;
  }

  @Override
  public boolean reconnect() {
    connections.closeIdle();
    return true;
  }

  @Override
  public void close() {
    connections.close();
    worker.finish(Duration.ZERO);
  }

  private static WireBuffer gzip(WireBuffer plain) throws IOException {
    WireBuffer packed = new WireBuffer(plain.size() / 8);
    OutputStream target =
        new OutputStream() {
          @Override
          public void write(int one) {
            packed.append(new byte[] {(byte) one});
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            packed.append(bytes, offset, length);
          }
        };
    try (OutputStream out = new FastGzip(target)) {
      out.write(plain.array(), 0, plain.size());
    }
    return packed;
  }

  /** Logs repeat so much that a harder search costs far more than it saves. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream target) throws IOException {
      super(target, 16 << 10);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  private final class Call implements Attempt, Runnable {
    private final int records;
    private final long startedAt = System.nanoTime();

    /** Null once the call is given up, so that a thread that hangs keeps no buffer alive. */
    private volatile @Nullable WireBuffer request;

    /** Guarded by this, so that a cancellation cannot close it after another call has taken it. */
    private @Nullable HttpConnection connection;

    // The call's thread sets one of these two.
    private volatile @Nullable HttpResponse response;
    private volatile @Nullable Throwable failure;

    Call(WireBuffer request, int records) {
      this.request = request;
      this.records = records;
    }

    @Override
    public @Nullable Outcome poll() throws Throwable {
      HttpResponse answer = response;
      if (answer != null) {
        return interpreter.of(answer, records);
      }
      Throwable fault = failure;
      // A socket has no timeout for writing, nor for an answer that trickles.
      boolean late = System.nanoTime() - startedAt > Nanos.of(settings.timeout);
      if (fault instanceof SocketTimeoutException || (fault == null && late)) {
        cancel();
        connections.closeIdle();
        return unavailable("no answer within " + settings.timeout.toMillis() + " ms", "", null);
      }
      if (fault instanceof IOException || fault instanceof GeneralSecurityException) {
        return unavailable("no answer", Text.of(fault), fault);
      }
      if (fault != null) {
        throw fault;
      }
      return null;
    }

    @Override
    public synchronized void cancel() {
      request = null;
      if (connection != null) {
        connection.close();
      }
    }

    @Override
    public void run() {
      try {
        response = post();
      } catch (Throwable fault) {
        failure = fault;
      }
      WireBuffer used = request;
      request = null;
      if (used != null) {
        spares.offer(used);
      }
      host.wakeWriter();
    }

    private HttpResponse post() throws IOException, GeneralSecurityException {
      HttpConnection idle = connections.takeIdle();
      if (idle != null) {
        try {
          return postOn(idle);
        } catch (SocketTimeoutException silent) {
          throw silent;
        } catch (IOException stale) {
          // A server may close an idle connection at any time, and that is no outage.
        }
      }
      return postOn(connections.create());
    }

    private HttpResponse postOn(HttpConnection chosen)
        throws IOException, GeneralSecurityException {
      boolean reusable = false;
      try {
        use(chosen);
        connections.connect(chosen);
        WireBuffer body = request;
        if (body == null) {
          throw givenUp();
        }
        HttpResponse answer = chosen.post(settings.gzip ? gzip(body) : body);
        reusable = answer.keepsAlive();
        return answer;
      } finally {
        synchronized (this) {
          connection = null;
        }
        connections.release(chosen, reusable);
      }
    }

    private synchronized void use(HttpConnection chosen) throws IOException {
      if (request == null) {
        throw givenUp();
      }
      connection = chosen;
    }

    private IOException givenUp() {
      return new SocketTimeoutException("The call was given up");
    }

    private Outcome unavailable(String ending, String words, @Nullable Throwable cause) {
      return new Outcome.Unavailable(
          answers.problem(ending, words, settings.protocolHint(), cause), false);
    }
  }
}
