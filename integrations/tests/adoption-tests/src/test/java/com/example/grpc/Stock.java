package com.example.grpc;

import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyServerBuilder;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.server.ServerBuilderCustomizer;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A server of Spring gRPC, which tunes its Netty. Its answer tells whether that was applied. */
@SpringBootApplication
@RestController
public class Stock {
  private volatile boolean tuned;

  @Bean
  BindableService service() {
    return () -> ServerServiceDefinition.builder("stock").build();
  }

  @Bean
  ServerBuilderCustomizer<NettyServerBuilder> tuning() {
    return netty -> tuned = netty.maxConcurrentCallsPerConnection(8) != null;
  }

  @GetMapping("/tuned")
  boolean isTuned() {
    return tuned;
  }
}
