package dev.sluice.page;

import com.google.protobuf.StringValue;
import dev.sluice.CurrentContext;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.grpcjava.GrpcLogging;
import dev.sluice.reactornetty.ReactorNettyLogging;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

/**
 * Five services, each with its own client. The gateway calls orders over HTTP. That reserves two
 * items at once and then charges, over gRPC, and tells the mailer by a message. A piano is not
 * paid.
 */
final class Shop implements AutoCloseable {
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Map<String, String> environment;
  private final HttpClient http = ReactorNettyLogging.propagate(HttpClient.newConnection());
  private final String gateway;

  Shop(Map<String, String> environment) throws IOException {
    this.environment = environment;
    Function<String, Mono<String>> stock = grpc("stock", "shop.Stock/Reserve", Shop::reserve);
    Function<String, Mono<String>> payments = grpc("payments", "shop.Payments/Charge", Shop::pay);
    LogClient mailer = client("mailer");
    String orders =
        http(
            "orders",
            "/orders/",
            log ->
                item ->
                    log.atInfo()
                        .field("item", item)
                        .write("order opened")
                        .then(Mono.when(stock.apply(item), stock.apply("stool")))
                        .then(payments.apply(item))
                        .transform(log.onError("order failed"))
                        .onErrorResume(failure -> mail(mailer, "apology").then(Mono.error(failure)))
                        .delayUntil(paid -> mail(mailer, "receipt")));
    gateway =
        http(
            "gateway",
            "/checkout/",
            log ->
                item ->
                    log.atInfo()
                        .field("user", "bo")
                        .write("signed in")
                        .then(post(orders + item))
                        .filter(status -> status == 200)
                        .switchIfEmpty(Mono.error(new IOException("orders answered 500")))
                        .thenReturn("thanks"));
  }

  /** Returns the status. */
  int checkOut(String item) {
    return post(gateway + item).block(Duration.ofSeconds(60));
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }

  private static Function<String, Mono<String>> reserve(ReactiveLogger log) {
    return item ->
        Mono.delay(Duration.ofMillis(item.equals("stool") ? 25 : 45))
            .then(log.atInfo().write("reserved {}", item))
            .thenReturn(item);
  }

  private static Function<String, Mono<String>> pay(ReactiveLogger log) {
    return item ->
        log.atInfo()
            .field("total", item.equals("piano") ? 12500 : 39.9)
            .write("asking the bank")
            .then(Mono.delay(Duration.ofMillis(item.equals("piano") ? 250 : 20)))
            .map(waited -> answerOfTheBank(item))
            .transform(log.onError("charge failed"));
  }

  private static String answerOfTheBank(String item) {
    if (item.equals("piano")) {
      throw new IllegalStateException(
          "card not charged", new SocketTimeoutException("the bank did not answer"));
    }
    return "paid";
  }

  /** The consumer gets only the headers, as it would from a broker. */
  private static Mono<Void> mail(LogClient mailer, String letter) {
    return Mono.deferContextual(
        context -> {
          Map<String, String> headers = new HashMap<>();
          LogContext.from(context).writeHeaders(headers::put);
          Mono<Void> consumer =
              Mono.delay(Duration.ofMillis(30))
                  .then(mailer.logger("mail").atInfo().write("sent the {}", letter))
                  .transform(
                      WorkLogging.of(mailer)
                          .around(Work.named("letters process").headers(headers::get)));
          return Mono.fromFuture(consumer.toFuture());
        });
  }

  private Mono<Integer> post(String url) {
    return http.post().uri(url).response().map(response -> response.status().code());
  }

  private LogClient client(String service) {
    LogClient client =
        LogClient.builder(service).environment(environment).flushOnExit(false).build();
    closers.push(client::close);
    return client;
  }

  /** Returns the URL that an item's name completes. */
  private String http(
      String service, String path, Function<ReactiveLogger, Function<String, Mono<String>>> code) {
    LogClient client = client(service);
    Function<String, Mono<String>> handler = code.apply(client.logger("shop"));
    HttpServer server =
        HttpServer.create()
            .host("127.0.0.1")
            .handle(
                (request, response) ->
                    handler
                        .apply(request.uri().substring(path.length()))
                        .doOnError(failure -> response.status(500))
                        .onErrorReturn("sorry")
                        .flatMap(body -> response.sendString(Mono.just(body)).then()));
    DisposableServer bound = ReactorNettyLogging.wrap(server, client).bindNow();
    closers.push(bound::disposeNow);
    return "http://127.0.0.1:" + bound.port() + path;
  }

  /** Returns a stub. */
  private Function<String, Mono<String>> grpc(
      String service, String name, Function<ReactiveLogger, Function<String, Mono<String>>> code)
      throws IOException {
    LogClient client = client(service);
    Function<String, Mono<String>> handler = code.apply(client.logger("shop"));
    MethodDescriptor.Marshaller<StringValue> text =
        ProtoUtils.marshaller(StringValue.getDefaultInstance());
    MethodDescriptor<StringValue, StringValue> method =
        MethodDescriptor.newBuilder(text, text)
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName(name)
            .build();
    ServerCalls.UnaryMethod<StringValue, StringValue> unary =
        (request, reply) ->
            handler
                .apply(request.getValue())
                .contextWrite(CurrentContext.get()::storeIn)
                .subscribe(
                    answer -> reply.onNext(StringValue.of(answer)),
                    failure -> reply.onError(Status.UNAVAILABLE.asException()),
                    reply::onCompleted);
    Server server =
        GrpcLogging.wrap(
                NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0)), client)
            .addService(
                ServerServiceDefinition.builder(method.getServiceName())
                    .addMethod(method, ServerCalls.asyncUnaryCall(unary))
                    .build())
            .build()
            .start();
    ManagedChannel channel =
        Grpc.newChannelBuilderForAddress(
                "127.0.0.1", server.getPort(), InsecureChannelCredentials.create())
            .intercept(GrpcLogging.propagate())
            .build();
    closers.push(server::shutdownNow);
    closers.push(channel::shutdownNow);
    return item ->
        Mono.deferContextual(
                context -> {
                  try (CurrentContext.Scope scope = CurrentContext.use(LogContext.from(context))) {
                    return Mono.just(
                        ClientCalls.blockingUnaryCall(
                                channel, method, CallOptions.DEFAULT, StringValue.of(item))
                            .getValue());
                  }
                })
            .subscribeOn(Schedulers.boundedElastic());
  }
}
