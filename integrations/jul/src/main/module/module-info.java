/** A java.util.logging handler. */
module dev.sluice.jul {
  requires transitive dev.sluice;
  requires transitive java.logging;
  requires static org.jspecify;

  exports dev.sluice.jul;
}
