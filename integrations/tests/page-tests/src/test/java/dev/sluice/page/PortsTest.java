package dev.sluice.page;

import static dev.sluice.page.Entries.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PortsTest {
  @TempDir Path folder;

  @Test
  void takenPagePort_doesNotStopTheEmulator() throws IOException {
    try (ServerSocket taken = socketAfterAFreePort();
        EmulatorJar emulator = new EmulatorJar(taken.getLocalPort() - 1, folder)) {
      emulator.write(message(0, "arrived"));

      assertThat(emulator.greeting())
          .contains("Port " + taken.getLocalPort() + " is not available");
      assertThat(URI.create(emulator.page() + "api/entries").toURL().openStream())
          .asString(StandardCharsets.UTF_8)
          .contains("arrived");
    }
  }

  @Test
  void page_isOnTheNextPortOfOneLoopbackAddress() throws IOException {
    int port;
    try (ServerSocket free = socketAfterAFreePort()) {
      port = free.getLocalPort();
    }
    try (EmulatorJar emulator = new EmulatorJar(port - 1, folder)) {
      assertThat(emulator.page()).isEqualTo("http://127.0.0.1:" + port + "/");
      // A server on all interfaces would answer here too.
      assertThatIOException().isThrownBy(() -> new Socket("127.0.0.2", port).close());
    }
  }

  private static ServerSocket socketAfterAFreePort() {
    return await()
        .ignoreException(BindException.class)
        .until(
            () -> {
              InetAddress loopback = InetAddress.getByName("127.0.0.1");
              try (ServerSocket free = new ServerSocket(0, 0, loopback)) {
                return new ServerSocket(free.getLocalPort() + 1, 0, loopback);
              }
            },
            ServerSocket::isBound);
  }
}
