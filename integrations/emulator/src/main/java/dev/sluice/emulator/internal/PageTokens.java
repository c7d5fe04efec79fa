package dev.sluice.emulator.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.protobuf.Message;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * Page tokens. Each holds the last thing that was returned, not an offset, so that writes and
 * evictions cannot shift a page, and the emulator need remember nothing.
 */
final class PageTokens {
  private static final Duration LIFETIME = Duration.ofHours(24);

  private final byte[] key = UUID.randomUUID().toString().getBytes(UTF_8);
  private final InstantSource clock;

  PageTokens(InstantSource clock) {
    this.clock = clock;
  }

  /** Returns a token for a place in the results of a request, given without its own token. */
  String issue(Message request, List<String> place) {
    String body =
        clock.instant().plus(LIFETIME).getEpochSecond()
            + place.stream().map(part -> "." + encode(part)).collect(Collectors.joining());
    return signature(request, body) + "." + body;
  }

  /** Returns the place that the token was issued for. An empty token is the empty place. */
  List<String> open(Message request, String token) {
    if (token.isEmpty()) {
      return List.of();
    }
    String body = token.substring(token.indexOf('.') + 1);
    if (!token.equals(signature(request, body) + "." + body)) {
      throw Calls.invalid(
          "page_token does not belong to this request; all other fields must stay as they were");
    }
    String[] parts = body.split("\\.", -1);
    if (clock.instant().isAfter(Instant.ofEpochSecond(Long.parseLong(parts[0])))) {
      throw Calls.invalid("page_token is more than 24 hours old");
    }
    return Arrays.stream(parts).skip(1).map(PageTokens::decode).toList();
  }

  private String signature(Message request, String body) {
    return Hashing.hmacSha256(key)
        .newHasher()
        .putString(request.getDescriptorForType().getName(), UTF_8)
        .putInt(request.getSerializedSize())
        .putBytes(request.toByteArray())
        .putString(body, UTF_8)
        .hash()
        .toString()
        .substring(0, 24);
  }

  private static String encode(String part) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(part.getBytes(UTF_8));
  }

  private static String decode(String part) {
    return new String(Base64.getUrlDecoder().decode(part), UTF_8);
  }
}
