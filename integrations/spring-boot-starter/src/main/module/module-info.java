/** Sets Sluice up in a Spring Boot application. It is open, since Spring works by reflection. */
open module dev.sluice.spring {
  requires transitive dev.sluice;
  requires transitive dev.sluice.grpc;
  requires transitive dev.sluice.webflux;
  requires transitive dev.sluice.servlet;
  requires dev.sluice.grpcjava;
  requires dev.sluice.log4j2;
  requires dev.sluice.logback;
  requires dev.sluice.micrometer;
  requires dev.sluice.reactornetty;
  requires spring.aop;
  requires spring.beans;
  requires spring.boot;
  requires spring.boot.autoconfigure;
  requires spring.context;
  requires spring.core;
  requires static ch.qos.logback.classic;
  requires static ch.qos.logback.core;
  requires static com.google.errorprone.annotations;
  requires static io.grpc;
  requires static jakarta.servlet;
  requires static java.desktop;
  requires static kafka.clients;
  requires static micrometer.core;
  requires static micrometer.observation;
  requires static micrometer.tracing;
  requires static org.apache.logging.log4j;
  requires static org.apache.logging.log4j.core;
  requires static org.apache.tomcat.embed.core;
  requires static org.eclipse.jetty.server;
  requires static org.jspecify;
  requires static org.slf4j;
  requires static reactor.netty.http;
  requires static spring.boot.actuator;
  requires static spring.boot.health;
  requires static spring.cloud.gateway.server.webflux;
  requires static spring.grpc.core;
  requires static spring.kafka;
  requires static spring.web;
  requires static spring.webflux;
  requires static spring.webmvc;

  exports dev.sluice.spring;
}
