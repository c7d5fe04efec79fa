package dev.sluice.load;

import com.google.cloud.logging.Logging;
import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.LogClient;
import java.util.List;
import java.util.Map;

/** One way to log the standard entry without losing any. */
interface Side {
  String GOOGLE = "google-cloud-logging";
  String NO_SPOOL = "no spool";
  String BARE = "a bare loop";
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
      case "file" ->
          new SluiceSide(
              LogClient.builder(Clients.LOG)
                  .environment(Map.of("GOOGLE_CLOUD_PROJECT", Clients.PROJECT))
                  .destination(Destination.file(FilePeers.file(), Format.google())));
      case GOOGLE -> google();
      case BARE -> new BareLoop();
      case LOG4J -> FilePeers.log4j();
      case LOGSTASH -> FilePeers.logstash();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static Side google() {
    Logging logging = Clients.google();
    return new Side() {
      @Override
      public void log(int orderId) {
        logging.write(List.of(StandardEntry.forGoogle(orderId)));
      }

      @Override
      public void flush() {
        logging.flush();
      }
    };
  }
}
