/** Request logging for servlets, which are optional since the starter runs without them too. */
module dev.sluice.servlet {
  requires transitive dev.sluice;
  requires static jakarta.servlet;
  requires static org.apache.tomcat.embed.core;
  requires static org.eclipse.jetty.server;
  requires static org.jspecify;

  exports dev.sluice.servlet;
}
