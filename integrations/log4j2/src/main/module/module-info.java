/** A Log4j 2 appender. Log4j is optional, since the starter runs without it too. */
module dev.sluice.log4j2 {
  requires transitive dev.sluice;
  requires static java.desktop;
  requires static org.apache.logging.log4j;
  requires static org.apache.logging.log4j.core;
  requires static org.jspecify;

  exports dev.sluice.log4j2;
  exports dev.sluice.log4j2.internal to dev.sluice.spring;
}
