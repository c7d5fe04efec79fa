package dev.sluice.context;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP exchange, as in {@code LogEntry.httpRequest}. Immutable. What is unknown reads as empty
 * text, zero or false, and is not sent.
 */
public final class HttpRequestInfo {
  private final Builder values;

  private HttpRequestInfo(Builder values) {
    this.values = values;
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return new Builder(values);
  }

  public String method() {
    return values.method;
  }

  public String url() {
    return values.url;
  }

  public String protocol() {
    return values.protocol;
  }

  public int status() {
    return values.status;
  }

  public long requestBytes() {
    return values.requestBytes;
  }

  public long responseBytes() {
    return values.responseBytes;
  }

  public Duration latency() {
    return values.latency;
  }

  public String userAgent() {
    return values.userAgent;
  }

  public String referer() {
    return values.referer;
  }

  public String remoteIp() {
    return values.remoteIp;
  }

  public String serverIp() {
    return values.serverIp;
  }

  public boolean cacheLookup() {
    return values.cacheLookup;
  }

  public boolean cacheHit() {
    return values.cacheHit;
  }

  public boolean cacheValidatedWithOriginServer() {
    return values.cacheValidatedWithOriginServer;
  }

  public long cacheFillBytes() {
    return values.cacheFillBytes;
  }

  @Override
  public String toString() {
    return "HttpRequestInfo[" + method() + " " + url() + " " + status() + "]";
  }

  /** Null means unknown, so that a missing header can be passed as it is. */
  public static final class Builder {
    private String method = "";
    private String url = "";
    private String protocol = "";
    private int status;
    private long requestBytes;
    private long responseBytes;
    private Duration latency = Duration.ZERO;
    private String userAgent = "";
    private String referer = "";
    private String remoteIp = "";
    private String serverIp = "";
    private boolean cacheLookup;
    private boolean cacheHit;
    private boolean cacheValidatedWithOriginServer;
    private long cacheFillBytes;

    private Builder() {}

    private Builder(Builder other) {
      method = other.method;
      url = other.url;
      protocol = other.protocol;
      status = other.status;
      requestBytes = other.requestBytes;
      responseBytes = other.responseBytes;
      latency = other.latency;
      userAgent = other.userAgent;
      referer = other.referer;
      remoteIp = other.remoteIp;
      serverIp = other.serverIp;
      cacheLookup = other.cacheLookup;
      cacheHit = other.cacheHit;
      cacheValidatedWithOriginServer = other.cacheValidatedWithOriginServer;
      cacheFillBytes = other.cacheFillBytes;
    }

    public Builder method(@Nullable String method) {
      this.method = method == null ? "" : method;
      return this;
    }

    public Builder url(@Nullable String url) {
      this.url = url == null ? "" : url;
      return this;
    }

    public Builder protocol(@Nullable String protocol) {
      this.protocol = protocol == null ? "" : protocol;
      return this;
    }

    public Builder status(int status) {
      this.status = status;
      return this;
    }

    public Builder requestBytes(long requestBytes) {
      this.requestBytes = requestBytes;
      return this;
    }

    public Builder responseBytes(long responseBytes) {
      this.responseBytes = responseBytes;
      return this;
    }

    public Builder latency(@Nullable Duration latency) {
      this.latency = latency == null ? Duration.ZERO : latency;
      return this;
    }

    public Builder userAgent(@Nullable String userAgent) {
      this.userAgent = userAgent == null ? "" : userAgent;
      return this;
    }

    public Builder referer(@Nullable String referer) {
      this.referer = referer == null ? "" : referer;
      return this;
    }

    public Builder remoteIp(@Nullable String remoteIp) {
      this.remoteIp = remoteIp == null ? "" : remoteIp;
      return this;
    }

    public Builder serverIp(@Nullable String serverIp) {
      this.serverIp = serverIp == null ? "" : serverIp;
      return this;
    }

    public Builder cacheLookup(boolean cacheLookup) {
      this.cacheLookup = cacheLookup;
      return this;
    }

    public Builder cacheHit(boolean cacheHit) {
      this.cacheHit = cacheHit;
      return this;
    }

    public Builder cacheValidatedWithOriginServer(boolean cacheValidatedWithOriginServer) {
      this.cacheValidatedWithOriginServer = cacheValidatedWithOriginServer;
      return this;
    }

    public Builder cacheFillBytes(long cacheFillBytes) {
      this.cacheFillBytes = cacheFillBytes;
      return this;
    }

    public HttpRequestInfo build() {
      return new HttpRequestInfo(new Builder(this));
    }
  }
}
