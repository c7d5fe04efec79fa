package com.example.receiver;

import com.google.protobuf.TextFormat;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceRequest;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Prints its endpoint, and then each record that it is sent, on one line. */
public final class Receiver {
  private Receiver() {}

  public static void main(String[] arguments) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/v1/logs", Receiver::print);
    server.start();
    System.out.println("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private static void print(HttpExchange exchange) throws IOException {
    TextFormat.Printer printer = TextFormat.printer().emittingSingleLine(true);
    ExportLogsServiceRequest.parseFrom(exchange.getRequestBody()).getResourceLogsList().stream()
        .flatMap(resource -> resource.getScopeLogsList().stream())
        .flatMap(scope -> scope.getLogRecordsList().stream())
        .forEach(record -> System.out.println(printer.printToString(record)));
    exchange.sendResponseHeaders(200, -1);
    exchange.close();
  }
}
