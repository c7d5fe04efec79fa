package dev.sluice.netty.internal;

import io.netty.handler.codec.http2.Http2Exception;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameTapTest {
  @Test
  void fuzzTarget_holdsOnSeededInput() throws Http2Exception {
    Random random = new Random(24);
    for (int round = 0; round < 500; round++) {
      byte[] input = new byte[random.nextInt(60)];
      random.nextBytes(input);
      FrameTapFuzzTarget.fuzzerTestOneInput(input);
    }
  }
}
