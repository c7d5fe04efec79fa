package dev.sluice.kotlin

import dev.sluice.LogClient
import dev.sluice.LogRecorder
import dev.sluice.ReactiveLogger
import dev.sluice.Severity
import dev.sluice.http.RequestLogging
import dev.sluice.vertx.VertxLogging
import dev.sluice.webflux.WebFluxLogging
import io.vertx.core.Vertx
import io.vertx.ext.web.Router
import io.vertx.kotlin.coroutines.CoroutineVerticle
import io.vertx.kotlin.coroutines.coAwait
import io.vertx.kotlin.coroutines.coroutineRouter
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.context.annotation.AnnotationConfigApplicationContext
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.RestController
import org.springframework.web.reactive.config.DelegatingWebFluxConfiguration
import org.springframework.web.server.adapter.WebHttpHandlerBuilder
import reactor.core.publisher.Flux
import reactor.netty.http.client.HttpClient
import reactor.netty.http.server.HttpServer

/** A thousand interleaved requests, whose coroutines suspend and change threads. */
class RequestsTest {
  @RestController
  class Orders(private val log: ReactiveLogger) {
    @GetMapping("/orders/{id}")
    suspend fun find(@PathVariable("id") id: String): String {
      log.atInfo().logInContext(id)
      delay(id.toLong() % 4)
      log.atInfo().writeAndAwait(id)
      withLogLabels("step" to "load") {
        withContext(Dispatchers.IO) { log.atInfo().log(id) }
        flowOf(id).logged(log.onNext(Severity.INFO) { entry, item -> entry.log(item) }).toList()
      }
      log.atInfo().logInContext(id)
      return id
    }

    private val turn = Mutex()

    /** Whoever releases the mutex resumes the next request, on its own thread. */
    @GetMapping("/turns/{id}")
    suspend fun takeTurns(@PathVariable("id") id: String): String {
      log.atInfo().log(id)
      turn.withLock {
        log.atInfo().log(id)
        withContext(Dispatchers.IO) { log.atInfo().log(id) }
      }
      log.atInfo().log(id)
      delay(1)
      log.atInfo().log(id)
      return id
    }
  }

  private val recorder = LogRecorder()
  private val client =
    LogClient.builder("orders").environment(mapOf()).destination(recorder).build()
  private val orders = Orders(client.logger("t"))

  @AfterEach fun close() = client.close()

  @ParameterizedTest
  @ValueSource(strings = ["orders", "turns"])
  fun webFlux(path: String) {
    val context = AnnotationConfigApplicationContext()
    context.register(DelegatingWebFluxConfiguration::class.java)
    context.beanFactory.registerSingleton("orders", orders)
    context.beanFactory.registerSingleton(
      "filter",
      WebFluxLogging.filter(RequestLogging.of(client)),
    )
    context.refresh()
    val handler =
      ReactorHttpHandlerAdapter(WebHttpHandlerBuilder.applicationContext(context).build())
    val server = HttpServer.create().host("127.0.0.1").handle(handler).bindNow()
    try {
      assertEachHasItsOwnContext(server.port(), path)
    } finally {
      server.disposeNow()
    }
  }

  @Test
  fun vertx() {
    var port = 0
    val verticle =
      object : CoroutineVerticle() {
        override suspend fun start() {
          val router = Router.router(vertx)
          router.route().handler(VertxLogging.handler(client))
          coroutineRouter {
            router.get("/orders/:id").coHandler { it.end(orders.find(it.pathParam("id"))) }
          }
          port =
            vertx
              .createHttpServer()
              .requestHandler(router)
              .listen(0, "127.0.0.1")
              .coAwait()
              .actualPort()
        }
      }
    val vertx = Vertx.vertx()
    try {
      vertx.deployVerticle(verticle).await()
      assertEachHasItsOwnContext(port, "orders")
    } finally {
      vertx.close().await()
    }
  }

  private fun assertEachHasItsOwnContext(port: Int, path: String) {
    Flux.range(0, 1000)
      .flatMap(
        { id ->
          HttpClient.create()
            .headers { it.set("X-Request-Id", id) }
            .get()
            .uri("http://127.0.0.1:$port/$path/$id")
            .responseContent()
            .asString()
        },
        32,
      )
      .blockLast()

    val entries = recorder.entries().filter { it.httpRequest() == null }
    assertThat(entries.size).isEqualTo(5000)
    assertThat(entries.filter { it.labels()["request_id"] != it.message() }).isEmpty()
    assertThat(entries.map { it.trace()!!.traceId() }.distinct().size).isEqualTo(1000)
  }
}
