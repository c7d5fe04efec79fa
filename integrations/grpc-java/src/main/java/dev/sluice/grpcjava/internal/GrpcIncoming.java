package dev.sluice.grpcjava.internal;

import dev.sluice.internal.work.http.Incoming;
import io.grpc.Metadata;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A call as the HTTP/2 request that it is. gRPC tells its addresses only later, if at all. */
record GrpcIncoming(String fullMethodName, Metadata metadata) implements Incoming {
  /** The names come from Sluice and its settings, never from a client, so there are few. */
  private static final Map<String, Metadata.Key<String>> KEYS = new ConcurrentHashMap<>();

  static Metadata.Key<String> keyOf(String name) {
    Metadata.Key<String> key = KEYS.get(name);
    if (key == null) {
      key =
          name.endsWith(Metadata.BINARY_HEADER_SUFFIX)
              ? Metadata.Key.of(name, new AsBase64())
              : Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
      KEYS.put(name, key);
    }
    return key;
  }

  @Override
  public String method() {
    return "POST";
  }

  @Override
  public String target() {
    return "/" + fullMethodName;
  }

  @Override
  public String scheme() {
    return "";
  }

  @Override
  public String protocol() {
    return "HTTP/2.0";
  }

  @Override
  public @Nullable String authority() {
    return null;
  }

  @Override
  public List<String> headers(String name) {
    Iterable<String> values;
    try {
      values = metadata.getAll(keyOf(name));
    } catch (IllegalArgumentException onlyForHttp) {
      return List.of();
    }
    if (values == null) {
      return List.of();
    }
    List<String> all = new ArrayList<>();
    values.forEach(all::add);
    return all;
  }

  @Override
  public long headerBytes() {
    return -1;
  }

  @Override
  public @Nullable String remoteIp() {
    return null;
  }

  @Override
  public @Nullable String serverIp() {
    return null;
  }

  private static final class AsBase64 implements Metadata.BinaryMarshaller<String> {
    @Override
    public byte[] toBytes(String text) {
      return Base64.getDecoder().decode(text);
    }

    @Override
    public String parseBytes(byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    }
  }
}
