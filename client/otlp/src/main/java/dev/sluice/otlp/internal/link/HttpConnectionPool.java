package dev.sluice.otlp.internal.link;

import dev.sluice.otlp.internal.setup.OtlpSettings;
import java.io.IOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** The connections to one receiver. Any thread may call it; only making a connection blocks. */
final class HttpConnectionPool {
  /** NATs and load balancers forget an idle connection without a reset, some after a minute. */
  private static final long IDLE_LIMIT_MILLIS = 50_000;

  /** By the wall clock, which runs on while a machine sleeps. */
  private record Idle(HttpConnection connection, long sinceMillis) {}

  private final OtlpSettings settings;

  /** Idle or not. */
  private final Set<HttpConnection> open = new HashSet<>();

  /** The latest first. */
  private final Deque<Idle> idle = new ArrayDeque<>();

  private boolean closed;

  /** Which of a host's addresses to use. A failure to connect moves it on. */
  private final AtomicInteger turn = new AtomicInteger();

  /** Made on first use. A race only makes it twice. */
  private volatile @Nullable SSLSocketFactory tls;

  HttpConnectionPool(OtlpSettings settings) {
    this.settings = settings;
  }

  synchronized @Nullable HttpConnection takeIdle() {
    long oldest = System.currentTimeMillis() - IDLE_LIMIT_MILLIS;
    while (!idle.isEmpty() && idle.getLast().sinceMillis < oldest) {
      release(idle.removeLast().connection, false);
    }
    return idle.isEmpty() ? null : idle.removeFirst().connection;
  }

  /** Returns one that is not connected yet, so that its call can close it meanwhile. */
  HttpConnection create() throws IOException {
    HttpConnection connection = new HttpConnection(settings, proxy());
    synchronized (this) {
      if (closed) {
        throw new IOException("The client is closed");
      }
      open.add(connection);
    }
    return connection;
  }

  /** Does nothing to one that was connected before. */
  void connect(HttpConnection connection) throws IOException, GeneralSecurityException {
    if (connection.isConnected()) {
      return;
    }
    if (tls == null && settings.address.tls()) {
      tls = settings.tls.context().getSocketFactory();
    }
    int tried = turn.get();
    try {
      connection.connect(tried, tls);
    } catch (IOException failure) {
      turn.compareAndSet(tried, tried + 1);
      throw failure;
    }
  }

  synchronized void release(HttpConnection connection, boolean reusable) {
    if (reusable && !closed) {
      idle.addFirst(new Idle(connection, System.currentTimeMillis()));
    } else {
      connection.close();
      open.remove(connection);
    }
  }

  synchronized void closeIdle() {
    while (!idle.isEmpty()) {
      release(idle.removeFirst().connection, false);
    }
  }

  synchronized void close() {
    closed = true;
    closeIdle();
    open.forEach(HttpConnection::close);
  }

  private Proxy proxy() {
    ProxySelector selector = ProxySelector.getDefault();
    List<Proxy> proxies =
        selector == null ? List.of() : selector.select(URI.create(settings.address.origin()));
    return proxies.isEmpty() ? Proxy.NO_PROXY : proxies.get(0);
  }
}
