/** A Log4j 2 appender. */
module dev.sluice.log4j2 {
  requires transitive dev.sluice;
  requires transitive org.apache.logging.log4j.core;
  requires org.apache.logging.log4j;
  requires static org.jspecify;

  exports dev.sluice.log4j2;
}
