package dev.sluice.page;

import static org.awaitility.Awaitility.await;

import com.google.api.MonitoredResource;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.logging.v2.WriteLogEntriesResponse;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The runnable jar in a process of its own, and a client that writes to it. */
final class EmulatorJar implements AutoCloseable {
  private static final MethodDescriptor<WriteLogEntriesRequest, WriteLogEntriesResponse> WRITE =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(WriteLogEntriesRequest.getDefaultInstance()),
              ProtoUtils.marshaller(WriteLogEntriesResponse.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();

  private final Process process;
  private final String greeting;
  private final ManagedChannel channel;

  EmulatorJar(int port, Path folder) throws IOException {
    Path output = Files.createTempFile(folder, "emulator", ".log");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    process =
        new ProcessBuilder(java, "-jar", System.getProperty("emulator.jar"), String.valueOf(port))
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> !process.isAlive() || Files.readString(output).contains("LOG_DESTINATION"));
    greeting = Files.readString(output);
    channel =
        Grpc.newChannelBuilderForAddress("127.0.0.1", port(), InsecureChannelCredentials.create())
            .build();
  }

  String greeting() {
    return greeting;
  }

  int port() {
    return Integer.parseInt(printed("LOGGING_EMULATOR_HOST=127.0.0.1:(\\d+)"));
  }

  /** Returns the variables that it tells its user to export. */
  Map<String, String> environment() {
    return Pattern.compile("export (\\w+)=(.*)")
        .matcher(greeting)
        .results()
        .collect(Collectors.toMap(found -> found.group(1), found -> found.group(2)));
  }

  String page() {
    return printed("(http://127.0.0.1:\\d+/)");
  }

  void write(LogEntry.Builder... entries) {
    write(List.of(entries));
  }

  void write(List<LogEntry.Builder> entries) {
    WriteLogEntriesRequest.Builder request =
        WriteLogEntriesRequest.newBuilder()
            .setLogName("projects/demo/logs/shop")
            .setResource(
                MonitoredResource.newBuilder().setType("global").putLabels("project_id", "demo"));
    entries.forEach(request::addEntries);
    ClientCalls.blockingUnaryCall(channel, WRITE, CallOptions.DEFAULT, request.build());
  }

  @Override
  public void close() {
    channel.shutdownNow();
    process.destroyForcibly().onExit().join();
  }

  private String printed(String pattern) {
    return Pattern.compile(pattern)
        .matcher(greeting)
        .results()
        .findFirst()
        .orElseThrow(() -> new AssertionError("The jar printed: " + greeting))
        .group(1);
  }
}
