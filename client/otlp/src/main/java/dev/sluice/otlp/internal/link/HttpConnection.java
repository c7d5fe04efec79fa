package dev.sluice.otlp.internal.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.otlp.internal.setup.Address;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.StringJoiner;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** A socket that posts requests to the receiver. One thread at a time, but any may close it. */
final class HttpConnection {
  private record Streams(InputStream in, OutputStream out) {}

  private final OtlpSettings settings;
  private final Proxy proxy;

  /** Whether a proxy reads the requests and passes them on, and does not just carry their bytes. */
  private final boolean forwarded;

  /** The socket below any TLS, since closing that layer would wait for a write that hangs. */
  private final Socket socket;

  /** A request's line and headers, up to the value of its length. */
  private final String head;

  private @Nullable Streams streams;

  HttpConnection(OtlpSettings settings, Proxy proxy) {
    this.settings = settings;
    this.proxy = proxy;
    this.forwarded = proxy.type() == Proxy.Type.HTTP && !settings.address.tls();
    this.socket = new Socket(forwarded ? Proxy.NO_PROXY : proxy);
    this.head = head(settings, forwarded);
  }

  boolean isConnected() {
    return streams != null;
  }

  /** Connects to the host's address whose turn it is. */
  void connect(int turn, @Nullable SSLSocketFactory tls) throws IOException {
    Endpoint endpoint = settings.address.endpoint();
    int timeout =
        (int) Math.max(1, Math.min(Integer.MAX_VALUE, MILLISECONDS.convert(settings.timeout)));
    if (forwarded) {
      InetSocketAddress address = (InetSocketAddress) proxy.address();
      socket.connect(resolve(address.getHostString(), address.getPort(), turn), timeout);
    } else if (proxy.type() == Proxy.Type.DIRECT) {
      socket.connect(resolve(endpoint.host(), endpoint.port(), turn), timeout);
    } else {
      socket.connect(InetSocketAddress.createUnresolved(endpoint.host(), endpoint.port()), timeout);
    }
    socket.setSoTimeout(timeout);
    socket.setTcpNoDelay(true);
    Socket top = tls == null ? socket : handshake(tls, endpoint);
    streams = new Streams(new BufferedInputStream(top.getInputStream()), top.getOutputStream());
  }

  HttpResponse post(WireBuffer body) throws IOException {
    Streams open = requireNonNull(streams);
    try {
      open.out.write((head + body.size() + "\r\n\r\n").getBytes(ISO_8859_1));
      open.out.write(body.array(), 0, body.size());
    } catch (IOException broken) {
      // A server that refuses a request may answer and close before it has read all of it.
      HttpResponse early = HttpResponse.read(open.in);
      if (early.status() < 300) {
        throw broken;
      }
      return early.asLast();
    }
    return HttpResponse.read(open.in);
  }

  void close() {
    try {
      socket.close();
    } catch (IOException ignored) {
      // It is of no use either way.
    }
  }

  private Socket handshake(SSLSocketFactory tls, Endpoint endpoint) throws IOException {
    SSLSocket secure = (SSLSocket) tls.createSocket(socket, endpoint.host(), endpoint.port(), true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    secure.startHandshake();
    return secure;
  }

  private static InetSocketAddress resolve(String host, int port, int turn) throws IOException {
    InetAddress[] addresses = InetAddress.getAllByName(host);
    return new InetSocketAddress(addresses[Math.floorMod(turn, addresses.length)], port);
  }

  private static String head(OtlpSettings settings, boolean forwarded) {
    Address address = settings.address;
    StringJoiner lines = new StringJoiner("\r\n");
    lines.add(
        "POST "
            + (forwarded ? address.origin() : "")
            + address.path()
            + address.query()
            + " HTTP/1.1");
    lines.add("Host: " + address.authority()).add("Content-Type: application/x-protobuf");
    if (settings.gzip) {
      lines.add("Content-Encoding: gzip");
    }
    if (!settings.headers.has("user-agent")) {
      lines.add("User-Agent: sluice");
    }
    settings.headers.forEach((name, value) -> lines.add(name + ": " + value));
    return lines.add("Content-Length: ").toString();
  }
}
