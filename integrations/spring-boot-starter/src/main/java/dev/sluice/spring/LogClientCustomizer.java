package dev.sluice.spring;

import dev.sluice.LogClient;

/** A bean that changes the starter's client. What it sets wins over the properties. */
@FunctionalInterface
public interface LogClientCustomizer {
  void customize(LogClient.Builder builder);
}
