package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(names = {"TOMCAT", "JETTY"})
class ServletTest {
  @RegisterExtension final Rig rig = new Rig();

  ServletTest(Stack stack) {
    rig.start(stack);
  }

  @Test
  void asyncContext_keepsItsIdentity() throws IOException {
    assertThat(rig.get("/poll").body()).isEqualTo("true");
    assertThat(Rig.message(rig.request())).isEqualTo("GET /poll 200");
  }

  @Test
  void exceptionAfterStartAsync_getsOneEntry() throws IOException {
    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /abandon"));

      assertThat(Rig.message(rig.request())).isEqualTo("GET /abandon 500");
    }
  }
}
