package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Shows the statements that cost the most, at {@code /actuator/logvolume}. */
@Endpoint(id = "logvolume")
public final class VolumeEndpoint {
  private final LogClient client;

  VolumeEndpoint(LogClient client) {
    this.client = client;
  }

  @ReadOperation(produces = "text/plain;charset=UTF-8")
  public String volume() {
    return client.volume().toString();
  }
}
