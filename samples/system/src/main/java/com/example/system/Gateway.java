package com.example.system;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.context.annotation.Bean;

/** Spring Cloud Gateway, where a checkout gets its trace. The starter does all the logging. */
@EnableAutoConfiguration
class Gateway {
  @Bean
  RouteLocator routes(RouteLocatorBuilder routes, @Value("${orders.url}") String orders) {
    return routes.routes().route("checkout", route -> route.path("/orders/**").uri(orders)).build();
  }
}
