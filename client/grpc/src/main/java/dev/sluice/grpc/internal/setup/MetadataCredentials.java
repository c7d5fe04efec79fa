package dev.sluice.grpc.internal.setup;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.OAuth2Credentials;
import dev.sluice.internal.metadata.MetadataServer;
import java.io.IOException;
import java.time.Instant;
import java.util.Date;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The attached service account. google-auth-library's own class is found only if its one probe
 * succeeds, and on some platforms it asks for tokens that are bound to a client certificate, which
 * our channel does not present. A plain GET gives an unbound token.
 */
public final class MetadataCredentials extends OAuth2Credentials {
  private static final long serialVersionUID = 1;

  /** The server has no token for this workload. */
  public static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(int status) {
      super("The metadata server answered " + status);
    }
  }

  private final transient MetadataServer server;
  private final Scope scope;

  MetadataCredentials(MetadataServer server, Scope scope) {
    this.server = server;
    this.scope = scope;
  }

  /** Asks for the account's email address. Returns null if the server does not tell it. */
  public @Nullable String account() throws IOException {
    return server.get("instance/service-accounts/default/email").value();
  }

  /** Asks for the number of the project that the workload runs in. Returns null likewise. */
  public @Nullable String projectNumber() throws IOException {
    return server.get("project/numeric-project-id").value();
  }

  @Override
  public AccessToken refreshAccessToken() throws IOException {
    MetadataServer.Answer answer =
        server.get("instance/service-accounts/default/token?scopes=" + scope.url());
    if (answer.status() != 200) {
      throw new Refusal(answer.status());
    }
    JsonNode token = parse(answer.body());
    if (!token.path("access_token").isTextual()) {
      throw new IOException("The metadata server's answer holds no token");
    }
    return new AccessToken(
        token.path("access_token").asText(),
        Date.from(Instant.now().plusSeconds(token.path("expires_in").asLong())));
  }

  @Override
  public String getUniverseDomain() throws IOException {
    return Objects.requireNonNullElse(
        server.get("universe/universe-domain").value(), GOOGLE_DEFAULT_UNIVERSE);
  }

  private static JsonNode parse(String json) {
    ObjectMapper mapper = new ObjectMapper();
    try {
      return mapper.readTree(json);
    } catch (JsonProcessingException garbled) {
      return mapper.missingNode(); // The parser's message could quote a token.
    }
  }
}
