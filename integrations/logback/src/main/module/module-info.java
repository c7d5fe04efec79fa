/** A Logback appender. Logback is optional, since the starter runs without it too. */
module dev.sluice.logback {
  requires transitive dev.sluice;
  requires static ch.qos.logback.classic;
  requires static ch.qos.logback.core;
  requires static org.slf4j;
  requires static org.jspecify;

  exports dev.sluice.logback;
  exports dev.sluice.logback.internal to dev.sluice.spring;
}
