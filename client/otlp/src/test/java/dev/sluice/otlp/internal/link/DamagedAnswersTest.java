package dev.sluice.otlp.internal.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.Any;
import com.google.protobuf.util.Durations;
import com.google.rpc.RetryInfo;
import com.google.rpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Anything but an {@code IOException} would fail a batch as a fault of Sluice's own. */
class DamagedAnswersTest {
  private final Random random = new Random(20261225);

  private byte[] damaged(byte[] whole) {
    byte[] bytes = Arrays.copyOf(whole, whole.length - random.nextInt(3));
    for (int i = random.nextInt(4); i > 0; i--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return bytes;
  }

  @Test
  void httpResponse_isReadOrRefused() {
    List<String> responses =
        List.of(
            "HTTP/1.1 100 Go\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nab",
            "HTTP/1.1 503 No\r\nTransfer-Encoding: chunked\r\n\r\n2;x\r\nab\r\n0\r\nA: b\r\n\r\n");
    for (int i = 0; i < 2000; i++) {
      byte[] bytes = damaged(responses.get(i % 2).getBytes(ISO_8859_1));

      Throwable failure = catchThrowable(() -> HttpResponse.read(new ByteArrayInputStream(bytes)));
      if (failure != null) {
        assertThat(failure).isInstanceOf(IOException.class);
      }
    }
  }

  @Test
  void status_isReadOrIgnored() {
    RetryInfo retry = RetryInfo.newBuilder().setRetryDelay(Durations.fromMillis(90_500)).build();
    byte[] whole =
        Status.newBuilder()
            .setMessage("slow down")
            .addDetails(Any.pack(Durations.ZERO))
            .addDetails(Any.pack(retry))
            .build()
            .toByteArray();
    assertThat(Answers.retryDelayOf(whole)).hasMillis(90_500);
    assertThat(Answers.messageOf(whole)).isEqualTo("slow down");

    for (int i = 0; i < 2000; i++) {
      byte[] bytes = damaged(whole);

      assertThatCode(() -> Answers.retryDelayOf(bytes)).doesNotThrowAnyException();
      assertThatCode(() -> Answers.messageOf(bytes)).doesNotThrowAnyException();
    }
  }
}
