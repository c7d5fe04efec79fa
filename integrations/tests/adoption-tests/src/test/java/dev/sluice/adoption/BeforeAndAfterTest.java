package dev.sluice.adoption;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.example.Launcher;
import com.example.gateway.Gateway;
import com.example.grpc.Stock;
import com.example.gson.Notes;
import com.example.kafka.Packer;
import com.example.mvc.Library;
import com.example.webflux.SecuredShop;
import com.sun.net.httpserver.HttpServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.kafka.test.EmbeddedKafkaBroker;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Runs each application without the starter and with it. To add one, write it in a package of its
 * own, give it a {@link Stack}, and add it to {@link #applications}.
 */
class BeforeAndAfterTest {
  /** A line in Boot's pattern. The groups are its level and the start of its message. */
  private static final Pattern LINE = Pattern.compile("\\d{4}-\\S+ +(\\w+) \\d+ --- .*? : (.*)");

  /**
   * Spring makes these wherever it sees the jar, and they do nothing unless they are used. They
   * must stay, since the application may have had the jar before.
   */
  private static final Pattern IDLE_BEANS =
      Pattern.compile(
          String.join(
              "|",
              // Configurations that yield no bean.
              ".*\\$TaskExecutorContextPropagationConfiguration",
              ".*\\.GsonHttpMessageConvertersConfiguration",
              ".*\\.ShadedNettyGrpc(Client|Server)Configuration",
              // For Reactor and Jackson 2, on Boot 4.
              ".*[rR]eactiveHealthContributorRegistry(Configuration)?",
              ".*\\.SpringDataJacksonConfiguration|jacksonGeoModule|pageModule",
              // For Gson, Reactor and Jackson 2, on Boot 3.
              ".*\\.autoconfigure\\.(gson|reactor|jackson|http\\.client\\.reactive)\\.[A-Z].*",
              "gson(Builder)?|standard(Gson|JacksonObjectMapper)BuilderCustomizer",
              "jacksonObjectMapper(Builder)?|json(MixinModule(Entries)?|ComponentModule)",
              "clientHttpConnector(Builder|Settings)?|reactorAutoConfiguration\\w+Filter"));

  private static HttpServer upstream;
  private static EmbeddedKafkaBroker kafka;

  /**
   * @param properties may have {@code RUN}, which stands for the run's number
   * @param answer is in one of the responses, so that two runs cannot merely fail alike
   * @param warning is in all that Sluice says at the start, or null if it must say nothing
   */
  record Application(
      Stack stack,
      Class<?> main,
      String properties,
      List<String> requests,
      String answer,
      String warning) {
    List<String> javaArguments(boolean withSluice) throws Exception {
      List<String> arguments = new ArrayList<>();
      arguments.addAll(
          List.of("-cp", String.join(File.pathSeparator, stack.classPath(withSluice))));
      arguments.addAll(List.of(Launcher.class.getName(), main.getName()));
      Stream.of(properties.replace("RUN", withSluice ? "2" : "1").split(" "))
          .filter(property -> !property.isEmpty())
          .forEach(property -> arguments.add("--" + property));
      return arguments;
    }

    @Override
    public String toString() {
      return stack.name();
    }
  }

  static Stream<Application> applications() {
    String route = "spring.cloud.gateway.server.webflux.routes[0].";
    String routes =
        route
            + "id=shop "
            + route
            + "predicates[0]=Path=/shop/** "
            + route
            + "uri=http://127.0.0.1:"
            + upstream.getAddress().getPort();
    List<String> throughGateway = List.of("GET /shop/orders?id=7", "GET /elsewhere");
    return Stream.of(
        new Application(
            Stack.WEBFLUX,
            SecuredShop.class,
            "spring.security.user.name=ann spring.security.user.password=tea",
            List.of(
                "GET /orders/7 ann:tea",
                "GET /orders/7",
                "GET /fail ann:tea",
                "GET /actuator/health"),
            "\"owner\":\"ann\"",
            null),
        new Application(
            Stack.MVC,
            Library.class,
            "spring.jpa.properties.hibernate.generate_statistics=true logging.level.org.hibernate.session.metrics=OFF",
            List.of(
                "GET /books/1",
                "GET /books/1",
                "GET /books/x",
                "POST /books/1",
                "GET /actuator/health"),
            "\"statements\":2",
            "hibernate.type.json_format_mapper"),
        new Application(
            Stack.GATEWAY, Gateway.class, routes, throughGateway, "got /shop/orders?id=7", null),
        new Application(
            Stack.GATEWAY_ON_BOOT_3,
            Gateway.class,
            routes,
            throughGateway,
            "got /shop/orders?id=7",
            null),
        new Application(
            Stack.KAFKA,
            Packer.class,
            // What the clients log depends on how quickly the broker answers.
            "logging.level.org.apache.kafka=OFF topic=ordersRUN spring.kafka.bootstrap-servers="
                + kafka.getBrokersAsString(),
            List.of("GET /orders/kettle", "GET /orders/piano"),
            "packed piano",
            null),
        new Application(
            Stack.GRPC,
            Stock.class,
            "spring.grpc.server.address=127.0.0.1 spring.grpc.server.port=0",
            List.of("GET /tuned"),
            "true",
            null),
        new Application(
            Stack.GSON_ON_BOOT_3,
            Notes.class,
            "spring.http.converters.preferred-json-mapper=gson",
            List.of("GET /note"),
            "{\"text\":\"buy tea\"}",
            null));
  }

  @BeforeAll
  static void startPeers() throws IOException {
    upstream = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    upstream.createContext(
        "/",
        exchange -> {
          byte[] body = ("got " + exchange.getRequestURI()).getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    upstream.start();
    kafka = new EmbeddedKafkaKraftBroker(1, 1, "orders1", "orders2");
    kafka.afterPropertiesSet();
  }

  @AfterAll
  static void stopPeers() {
    upstream.stop(0);
    kafka.destroy();
  }

  @ParameterizedTest
  @MethodSource("applications")
  void addingTheStarter_changesNoBeanNoResponseAndNoLine(
      Application application, @TempDir Path folder) throws Exception {
    Run before =
        Run.of(application.javaArguments(false), application.requests, folder.resolve("1"));
    Run after = Run.of(application.javaArguments(true), application.requests, folder.resolve("2"));

    assertThat(before.responses()).anyMatch(response -> response.contains(application.answer));
    assertThat(after.responses()).isEqualTo(before.responses());
    assertThat(after.beans()).containsAll(before.beans());
    assertThat(after.beans())
        .filteredOn(name -> !before.beans().contains(name) && !name.contains("sluice"))
        .allMatch(IDLE_BEANS.asMatchPredicate());
    Map<String, Long> lines =
        count(
            before.output().stream()
                .map(LINE::matcher)
                .filter(Matcher::matches)
                .map(line -> line.group(1).replace("WARN", "WARNING") + " " + line.group(2)));
    assertThat(lines).hasSizeGreaterThan(3);
    assertThat(count(after.output().stream().map(BeforeAndAfterTest::levelAndMessage)))
        .containsAllEntriesOf(lines);
    assertThat(warnings(after))
        .hasSize(application.warning == null ? 0 : 1)
        .allMatch(warning -> warning.contains(application.warning));
  }

  @Test
  void applicationThatWasProcessedAheadOfTime_logsAsAnyOther(@TempDir Path folder)
      throws Exception {
    Application shop = applications().findFirst().orElseThrow();
    List<String> arguments = shop.javaArguments(true);
    arguments.set(1, AheadOfTime.process(arguments.get(1), shop.main, folder.resolve("aot")));
    arguments.add(0, "-Dspring.aot.enabled=true");

    Run run = Run.of(arguments, List.of("GET /orders/7 ann:tea"), folder.resolve("run"));

    assertThat(run.output()).anyMatch(line -> line.contains("Starting AOT-processed"));
    assertThat(run.output())
        .filteredOn(line -> line.contains("found the order") || line.contains("GET /orders/7 200"))
        .hasSize(2)
        .map(line -> JsonMapper.shared().readTree(line).get("logging.googleapis.com/trace"))
        .doesNotContainNull()
        .satisfies(traces -> assertThat(traces.get(0)).isEqualTo(traces.get(1)));
  }

  @Test
  void applicationThatMayHaveAnsweredWithGson_isToldWhatToSet(@TempDir Path folder)
      throws Exception {
    Application unset = new Application(Stack.GSON_ON_BOOT_3, Notes.class, "", List.of(), "", null);

    assertThat(warnings(Run.of(unset.javaArguments(true), List.of(), folder)))
        .singleElement(STRING)
        .contains("spring.http.converters.preferred-json-mapper");
  }

  private static List<String> warnings(Run run) {
    return run.errors().stream().filter(line -> line.startsWith("sluice[")).toList();
  }

  private static String levelAndMessage(String json) {
    JsonNode entry = JsonMapper.shared().readTree(json);
    return entry.get("severity").asString()
        + " "
        + entry.get("message").asString().lines().findFirst().orElse("");
  }

  /** Times, ports, ids and folders differ between any two runs. */
  private static Map<String, Long> count(Stream<String> lines) {
    return lines.collect(
        groupingBy(
            line -> line.strip().replaceAll("[0-9a-f-]{6,}|[0-9]+", "#").replaceAll("#+", "#"),
            counting()));
  }
}
