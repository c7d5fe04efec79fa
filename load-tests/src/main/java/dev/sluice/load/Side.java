package dev.sluice.load;

/** One way to log entries without losing any. */
interface Side {
  String GOOGLE = "google-cloud-logging";
  String EVERYDAY = "Sluice";
  String EVERYDAY_FILE = "Sluice to a file";
  String NO_SPOOL = "no spool";
  String BARE = "a bare loop";
  String OTLP = "Sluice to OTLP";
  String OTEL_SDK = "OpenTelemetry's SDK";
  String LOG4J = "Log4j 2";
  String LOGSTASH = "logstash-logback-encoder";

  /** Logs one entry, as a request's handler would. */
  void log(int orderId);

  /** Logs this many, as a job would. */
  default void logAll(int count) throws Exception {
    for (int id = 0; id < count; id++) {
      log(id);
    }
  }

  /** Returns when all that was logged has reached its destination. */
  void flush() throws Exception;

  static Side named(String name) {
    return switch (name) {
      case "grpc", NO_SPOOL -> new SluiceSide(Clients.sluice());
      case "spool" -> new SluiceSide(Clients.sluiceWithSpool(1 << 30));
      case "file" -> new SluiceSide(Clients.sluiceToFile());
      case GOOGLE -> new GoogleSide();
      case EVERYDAY -> new EverydaySluice(Clients.sluice());
      case EVERYDAY_FILE -> new EverydaySluice(Clients.sluiceToFile());
      case OTLP -> new SluiceSide(Clients.sluiceToOtlp());
      case OTEL_SDK -> new OpenTelemetrySide();
      case BARE -> new BareLoop();
      case LOG4J -> FilePeers.log4j();
      case LOGSTASH -> FilePeers.logstash();
      default -> throw new IllegalArgumentException(name);
    };
  }
}
