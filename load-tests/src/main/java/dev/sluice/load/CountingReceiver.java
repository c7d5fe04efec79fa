package dev.sluice.load;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;

/** Takes OTLP over HTTP, and counts each request's records without parsing them. */
final class CountingReceiver {
  /** The usual limit of a gRPC server, which Sluice keeps to over HTTP too. */
  private static final int MOST_BYTES = 4 << 20;

  /** The fields that lead from a request to its records. */
  private static final int[] PATH = {1, 2, 2};

  private CountingReceiver() {}

  /** Returns its URL. */
  static String start(AtomicLong count, LongSupplier delayMillis) {
    int port =
        HttpServer.create()
            .host("127.0.0.1")
            .handle(
                (request, response) ->
                    request
                        .receive()
                        .aggregate()
                        .map(CountingReceiver::recordsIn)
                        .flatMap(records -> after(delayMillis.getAsLong(), records))
                        .doOnNext(count::addAndGet)
                        .then(Mono.defer(response::send)))
            .bindNow()
            .port();
    return "http://127.0.0.1:" + port + "/v1/logs";
  }

  private static Mono<Integer> after(long millis, int records) {
    return millis == 0
        ? Mono.just(records)
        : Mono.delay(Duration.ofMillis(millis)).thenReturn(records);
  }

  private static int recordsIn(ByteBuf request) {
    Bench.require(request.readableBytes() <= MOST_BYTES, "A request is too large");
    try {
      return count(CodedInputStream.newInstance(List.of(request.nioBuffers())), 0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static int count(CodedInputStream fields, int depth) throws IOException {
    int records = 0;
    for (int tag; (tag = fields.readTag()) != 0; ) {
      boolean leads = WireFormat.getTagFieldNumber(tag) == PATH[depth];
      if (leads && depth < PATH.length - 1) {
        int outer = fields.pushLimit(fields.readRawVarint32());
        records += count(fields, depth + 1);
        fields.popLimit(outer);
      } else {
        fields.skipField(tag);
        records += leads ? 1 : 0;
      }
    }
    return records;
  }
}
