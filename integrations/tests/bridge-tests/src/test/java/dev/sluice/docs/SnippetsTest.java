package dev.sluice.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnippetsTest {
  /** The imports of a snippet that has none of its own. */
  private static final String USUAL_IMPORTS =
      """
      import dev.sluice.*; import dev.sluice.context.*; import dev.sluice.emulator.*;
      import dev.sluice.grpc.*; import dev.sluice.http.*; import dev.sluice.micrometer.*;
      import dev.sluice.reactornetty.*; import dev.sluice.redact.*; import dev.sluice.spring.*;
      import dev.sluice.vertx.*; import dev.sluice.webflux.*; import dev.sluice.work.*;
      import com.google.logging.v2.LogEntry; import io.grpc.Status;
      import io.vertx.core.Vertx; import io.vertx.ext.web.Router;
      import java.nio.file.Path; import java.time.*; import java.util.*; import java.util.function.*;
      import java.util.regex.Pattern;
      import org.springframework.context.annotation.Bean;
      import org.springframework.web.bind.annotation.*;
      import reactor.core.publisher.*; import reactor.netty.http.server.HttpServer;
      """;

  /** What any snippet may take for granted. Its own variables hide these. */
  private static final String SURROUNDINGS =
      """
      %s
      abstract class Snippet%d {
        record Order(String id, double total) {}
        interface Orders { reactor.core.publisher.Mono<Order> find(String id); }
        dev.sluice.LogClient client; dev.sluice.ReactiveLogger log; Orders orders;
        String id; Throwable error; io.vertx.core.Vertx vertx;
        org.slf4j.Logger slf4j; io.micrometer.core.instrument.MeterRegistry registry;
        %s
      }
      """;

  @Test
  void everyJavaSnippet_compiles(@TempDir Path folder) throws IOException {
    List<Path> sources = new ArrayList<>();
    for (Path page : Manual.pages()) {
      for (String snippet : snippets(page)) {
        sources.add(
            Files.writeString(
                folder.resolve(sources.size() + "-" + page.getFileName() + ".java"),
                source(snippet, sources.size())));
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
  void firstJavaSnippetOfEachPage_hasImports() throws IOException {
    for (Path page : Manual.pages()) {
      assertThat(snippets(page).stream().limit(1))
          .as(page.toString())
          .allMatch(snippet -> snippet.startsWith("import "));
    }
  }

  @Test
  void everyLocalLink_leadsToAFileAndItsHeading() throws IOException {
    for (Path page : Manual.pages()) {
      for (String link : Manual.find("\\]\\(([^):]+)\\)", prose(page))) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);

        assertThat(target).as("%s in %s", link, page).exists();
        if (parts.length == 2) {
          assertThat(anchors(target)).as("%s in %s", link, page).contains(parts[1]);
        }
      }
    }
  }

  private static List<String> snippets(Path page) throws IOException {
    return Manual.find("(?s)```java\n(.*?)```", Files.readString(page));
  }

  /** A snippet that starts with imports gets no others, which proves them complete. */
  private static String source(String snippet, int number) {
    String imports = Manual.find("\\A((?:import .*\n+)*)", snippet).get(0);
    String code = snippet.substring(imports.length());
    String member = code.startsWith("@") ? code : "void run() throws Exception {\n" + code + "}";
    return SURROUNDINGS.formatted(imports.isEmpty() ? USUAL_IMPORTS : imports, number, member);
  }

  /** Returns the anchors that GitHub makes from the page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return Manual.find("(?m)^#+ (.*)", prose(page)).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  /** Leaves out the code blocks, whose comments can look like headings. */
  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }
}
