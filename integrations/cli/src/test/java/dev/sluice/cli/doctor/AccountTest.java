package dev.sluice.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.auth.oauth2.UserCredentials;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AccountTest {
  @Test
  void usersLogin_isNamedByItsIdToken() throws IOException {
    String idToken =
        Stream.of("{\"alg\":\"RS256\"}", "{\"email\":\"me@example.com\",\"exp\":9999999999}", "x")
            .map(
                part ->
                    Base64.getUrlEncoder().withoutPadding().encodeToString(part.getBytes(UTF_8)))
            .collect(Collectors.joining("."));
    HttpServer tokens = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 1);
    tokens.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            exchange
                .getResponseBody()
                .write(("{\"id_token\":\"" + idToken + "\"}").getBytes(UTF_8));
          }
        });
    tokens.start();
    try {
      UserCredentials login =
          UserCredentials.newBuilder()
              .setClientId("id")
              .setClientSecret("secret")
              .setRefreshToken("refresh")
              .setTokenServerUri(URI.create("http://127.0.0.1:" + tokens.getAddress().getPort()))
              .build();

      Account account = new Account(login, Account.emailOf(login), null);

      assertThat(account).hasToString("The user me@example.com");
      assertThat(account.member()).isEqualTo("user:me@example.com");
    } finally {
      tokens.stop(0);
    }
  }

  @Test
  void nameThatAShellWouldRead_staysOutOfCommands() {
    assertThat(new Account(null, "a@b; rm x", null).member()).isEqualTo("serviceAccount:EMAIL");
  }
}
