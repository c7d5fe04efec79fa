/** Request logging for Spring WebFlux, which is optional since the starter runs without it too. */
module dev.sluice.webflux {
  requires transitive dev.sluice;
  requires dev.sluice.reactornetty;
  requires static kotlin.stdlib;
  requires static kotlinx.coroutines.core;
  requires static kotlinx.coroutines.reactor;
  requires static spring.core;
  requires static spring.web;
  requires static spring.webflux;
  requires static org.jspecify;

  exports dev.sluice.webflux;
}
