package dev.sluice.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.SerializerProvider;
import dev.sluice.EntryView;
import dev.sluice.LogClient;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;
import tools.jackson.databind.ser.std.SimpleFilterProvider;

class MappersTest {
  public static final class Stars2 extends com.fasterxml.jackson.databind.JsonSerializer<Object> {
    @Override
    public void serialize(
        Object value, com.fasterxml.jackson.core.JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeString("**2");
    }
  }

  public static final class Stars3 extends ValueSerializer<Object> {
    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
      out.writeString("**3");
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @JacksonAnnotationsInside
  @JsonSerialize(using = Stars3.class)
  @interface Masked {}

  record Old(
      @com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Stars2.class) String pin,
      Object inner) {}

  record New(@JsonSerialize(using = Stars3.class) String pin, Object inner) {}

  record Bundled(
      @Masked String pin, @JsonSerialize(contentUsing = Stars3.class) List<String> codes) {}

  @JsonSerialize(using = Stars3.class)
  static final class Vault extends HashMap<String, String> {}

  record Plain(String userName, String pin, UUID id) {}

  interface HidePin {
    @JsonIgnore
    String pin();
  }

  @JsonFilter("own")
  record Filtered(String name, String pin) {}

  record Wayward(String name) {
    public String getBroken() {
      throw new IllegalStateException();
    }

    public Wayward getSelf() {
      return this;
    }
  }

  @Test
  void eachVersionsMasks_hold_howeverTheyAreNested() {
    Logged.assertEverywhere(
        new Old("1", List.of(new New("2", new Old("3", null)))),
        "{'inner':[{'inner':{'inner':null,'pin':'**2'},'pin':'**3'}],'pin':'**2'}");
    Logged.assertEverywhere(new Bundled("1", List.of("2")), "{'codes':['**3'],'pin':'**3'}");
    Logged.assertEverywhere(new Vault(), "'**3'");
  }

  record Both(
      @com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Stars2.class) String old,
      @Masked String pin) {}

  record Parent(@JsonIgnoreProperties("inner") New child) {}

  @Test
  void classThatNeedsBothVersions_leaksThroughNeither() {
    Object mixingIn = JsonMapper.builder().addMixIn(Old.class, HideInner.class).build();

    assertThat(Logged.field(new Both("4111", "4111"), null)).contains("**2").doesNotContain("4111");
    assertThat(Logged.field(new Old("4111", "4111"), mixingIn))
        .contains("pin")
        .doesNotContain("4111");
    assertThat(Logged.field(new Parent(new New("4111", "4111")), null))
        .isEqualTo("{'child':{'pin':'**3'}}");
  }

  @JsonIgnoreProperties("inner")
  interface HideInner {}

  @Test
  void faultyGetter_costsOneProperty() {
    Logged.assertEverywhere(
        new Wayward("a"),
        "{'broken':'[unreadable: java.lang.IllegalStateException]','name':'a','self':'[cycle]'}");
  }

  static Stream<Arguments> mappers() {
    return Stream.of(
        arguments(
            new com.fasterxml.jackson.databind.ObjectMapper() {}.addMixIn(
                    Plain.class, HidePin.class)
                .setPropertyNamingStrategy(
                    com.fasterxml.jackson.databind.PropertyNamingStrategies.SNAKE_CASE)
                .setFilterProvider(
                    new com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider()
                        .addFilter(
                            "own",
                            com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter
                                .serializeAllExcept("pin")))
                .registerModule(
                    new com.fasterxml.jackson.databind.module.SimpleModule()
                        .addSerializer(UUID.class, new Stars2())
                        .addSerializer(Buffer.class, new Stars2())),
            "**2"),
        arguments(
            JsonMapper.builder()
                .addMixIn(Plain.class, HidePin.class)
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .filterProvider(
                    new SimpleFilterProvider()
                        .addFilter("own", SimpleBeanPropertyFilter.serializeAllExcept("pin")))
                .addModule(
                    new SimpleModule()
                        .addSerializer(UUID.class, new Stars3())
                        .addSerializer(Buffer.class, new Stars3()))
                .build(),
            "**3"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("mappers")
  void ownMapper_bringsItsModulesMixInsAndFilters(Object mapper, String stars) {
    Object values =
        List.of(
            new Plain("ann", "1", new UUID(1, 2)),
            new Filtered("bob", "2"),
            Buffer.buffer("x"),
            new UUID(1, 2));

    assertThat(Logged.field(values, mapper))
        .isEqualTo("[{'id':'*','user_name':'ann'},{'name':'bob'},'*','*']".replace("*", stars));
  }

  @Test
  void ownMapper_isNotChanged() throws IOException {
    var mapper = new com.fasterxml.jackson.databind.ObjectMapper();
    OwnTypesTest.Card card = new OwnTypesTest.Card("4111");

    assertThat(Logged.field(new Logged.Holder(card), mapper)).isEqualTo("{'held':'card'}");
    assertThat(mapper.writeValueAsString(card)).contains("4111");
  }

  @Test
  void somethingElse_isRefused() {
    assertThatThrownBy(() -> LogClient.builder("a").objectMapper(new com.google.gson.Gson()))
        .hasMessage(
            "objectMapper must be an ObjectMapper of Jackson 2 or 3, but is a com.google.gson.Gson");
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "2", "3"})
  void openClient_pinsNoClassLoader(String version, @TempDir Path classes) throws Exception {
    Path source =
        Files.writeString(
            classes.resolve("Parcel.java"),
            "public class Parcel { public java.util.List<Parcel> all = java.util.List.of(); public String toString() { return \"p\"; } }");
    ToolProvider.getSystemJavaCompiler().run(null, null, null, source.toString());
    Object mapper =
        version.equals("2") ? new com.fasterxml.jackson.databind.ObjectMapper() : new JsonMapper();

    EntryView entry =
        Logged.by(
            builder -> version.equals("default") ? builder : builder.objectMapper(mapper),
            client -> {
              WeakReference<ClassLoader> loader = logFromOwnLoader(client, classes);
              await()
                  .until(
                      () -> {
                        System.gc();
                        return loader.get() == null;
                      });
            });

    assertThat(entry.fields().toString()).isEqualTo("{alone={all=[]}, held={held={all=[]}}}");
  }

  private static WeakReference<ClassLoader> logFromOwnLoader(LogClient client, Path classes) {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      Object parcel = loader.loadClass("Parcel").getConstructor().newInstance();
      client
          .logger("t")
          .atInfo()
          .field("alone", parcel)
          .field("held", new Logged.Holder(parcel))
          .log("{}", parcel);
      return new WeakReference<>(loader);
    } catch (IOException | ReflectiveOperationException failure) {
      throw new AssertionError(failure);
    }
  }
}
