package dev.sluice.contract;

import dev.sluice.vertx.VertxLogging;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import io.grpc.CallOptions;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCalls;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.util.Base64;
import java.util.Map;
import java.util.function.Consumer;

/** The kinds of work. Each gives a text to a handler, in a unit that has the given headers. */
enum Kind {
  HTTP {
    @Override
    Started start(Rig rig, Stack.Parts parts, Consumer<String> handler) {
      Vertx vertx = Vertx.vertx();
      Router router = Router.router(vertx);
      router.route().handler(VertxLogging.handler(parts.logging()));
      router
          .get("/:text")
          .handler(
              routing -> {
                handler.accept(routing.pathParam("text"));
                routing.end();
              });
      int port =
          vertx
              .createHttpServer()
              .requestHandler(router)
              .listen(0, "127.0.0.1")
              .toCompletionStage()
              .toCompletableFuture()
              .join()
              .actualPort();
      return new Started(
          new Stack.Running(port, vertx::close),
          (text, headers) ->
              rig.get(
                  "/" + text,
                  headers.entrySet().stream()
                      .map(header -> header.getKey() + ": " + header.getValue())
                      .toArray(String[]::new)));
    }
  },

  GRPC {
    @Override
    Started start(Rig rig, Stack.Parts parts, Consumer<String> handler) {
      MethodDescriptor<String, String> method =
          GrpcService.method("Reserve", MethodDescriptor.MethodType.UNARY);
      ServerServiceDefinition definition =
          ServerServiceDefinition.builder(GrpcService.NAME)
              .addMethod(
                  method,
                  ServerCalls.asyncUnaryCall(
                      (text, answers) -> {
                        try {
                          handler.accept(text);
                          answers.onNext("");
                          answers.onCompleted();
                        } catch (IllegalStateException error) {
                          answers.onError(error);
                        }
                      }))
              .build();
      GrpcService service = GrpcService.start(parts.logging(), definition, builder -> {});
      return new Started(
          service.running(),
          (text, headers) ->
              ClientCalls.blockingUnaryCall(
                  ClientInterceptors.intercept(
                      service.channel(),
                      MetadataUtils.newAttachHeadersInterceptor(metadataOf(headers))),
                  method,
                  CallOptions.DEFAULT,
                  text));
    }
  },

  PLAIN {
    @Override
    Started start(Rig rig, Stack.Parts parts, Consumer<String> handler) {
      WorkLogging logging = WorkLogging.of(parts.logging());
      return new Started(
          new Stack.Running(0, false, () -> {}),
          (text, headers) ->
              logging.run(
                  Work.named("orders process").headers(headers::get), () -> handler.accept(text)));
    }
  };

  /** Returns when the handler is done, and may throw if that has. */
  interface Sender {
    void send(String text, Map<String, String> headers) throws Exception;
  }

  record Started(Stack.Running running, Sender sender) {}

  abstract Started start(Rig rig, Stack.Parts parts, Consumer<String> handler);

  private static Metadata metadataOf(Map<String, String> headers) {
    Metadata metadata = new Metadata();
    headers.forEach(
        (name, value) -> {
          if (name.endsWith("-bin")) {
            metadata.put(
                Metadata.Key.of(name, Metadata.BINARY_BYTE_MARSHALLER),
                Base64.getDecoder().decode(value));
          } else {
            metadata.put(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER), value);
          }
        });
    return metadata;
  }
}
