package dev.sluice.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnippetsTest {
  /** What a snippet may take for granted. Its own variables hide these. */
  private static final String SURROUNDINGS =
      """
      import dev.sluice.*; import dev.sluice.context.*; import dev.sluice.emulator.*;
      import dev.sluice.grpc.*; import dev.sluice.http.*; import dev.sluice.micrometer.*;
      import dev.sluice.reactornetty.*; import dev.sluice.redact.*; import dev.sluice.spring.*;
      import dev.sluice.vertx.*; import dev.sluice.webflux.*;
      import com.google.logging.v2.LogEntry; import io.grpc.Status;
      import io.vertx.core.Vertx; import io.vertx.ext.web.Router;
      import java.nio.file.Path; import java.time.*; import java.util.*; import java.util.function.*;
      import java.util.regex.Pattern;
      import org.springframework.context.annotation.Bean;
      import org.springframework.web.bind.annotation.*;
      import reactor.core.publisher.*; import reactor.netty.http.server.HttpServer;
      abstract class Snippet%d {
        record Order(String id, double total) {}
        interface Orders { Mono<Order> find(String id); }
        LogClient client; ReactiveLogger log; Orders orders; String id; Throwable error; Vertx vertx;
        org.slf4j.Logger slf4j; io.micrometer.core.instrument.MeterRegistry registry;
        %s
      }
      """;

  @Test
  void everyJavaSnippet_compiles(@TempDir Path folder) throws IOException {
    List<Path> sources = new ArrayList<>();
    for (Path page : Manual.pages()) {
      for (String snippet : Manual.find("(?s)```java\n(.*?)```", Files.readString(page))) {
        String member =
            snippet.startsWith("@") ? snippet : "void run() throws Exception {\n" + snippet + "}";
        sources.add(
            Files.writeString(
                folder.resolve(sources.size() + "-" + page.getFileName() + ".java"),
                SURROUNDINGS.formatted(sources.size(), member)));
      }
    }
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    StringWriter errors = new StringWriter();

    boolean compiled =
        javac
            .getTask(
                errors,
                null,
                null,
                List.of("-proc:none", "-d", folder.toString()),
                null,
                javac
                    .getStandardFileManager(null, null, UTF_8)
                    .getJavaFileObjectsFromPaths(sources))
            .call();

    assertThat(sources).hasSizeGreaterThan(10);
    assertThat(compiled).as(errors.toString()).isTrue();
  }

  @Test
  void everyLocalLink_leadsToAFile() throws IOException {
    for (Path page : Manual.pages()) {
      assertThat(Manual.find("\\]\\(([^):#]+)[)#]", Files.readString(page)))
          .as(page.toString())
          .allMatch(link -> Files.exists(page.resolveSibling(link)));
    }
  }
}
