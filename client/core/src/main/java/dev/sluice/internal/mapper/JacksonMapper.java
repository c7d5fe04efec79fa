package dev.sluice.internal.mapper;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sluice.internal.value.Reflection;
import dev.sluice.internal.value.SnapshotBuilder;
import dev.sluice.internal.value.ValueMapper;
import dev.sluice.internal.value.ValueReader;
import dev.sluice.internal.value.ValueWalker;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A client's mappers, which may be replaced while it runs. */
public final class JacksonMapper implements ValueMapper {
  private static final String VERSION_2 = "com.fasterxml.jackson.databind.ObjectMapper";
  private static final String VERSION_3 = "tools.jackson.databind.ObjectMapper";

  /**
   * Not the epoch: once that was made, the compiler keeps an object for each {@code Instant.now()}.
   */
  private static final Instant SOME_TIME = Instant.ofEpochSecond(1);

  /** Shared by the clients that have no mapper of their own. */
  private static final EnginePair DEFAULTS = new EnginePair(null, 2);

  private volatile EnginePair engines = DEFAULTS;

  /** Refuses anything but a mapper of Jackson's. */
  public static Object require(String setting, Object mapper) {
    if (!Reflection.isAny(mapper.getClass(), Set.of(VERSION_2, VERSION_3)::contains)) {
      throw new IllegalArgumentException(
          setting
              + " must be an ObjectMapper of Jackson 2 or 3, but is a "
              + mapper.getClass().getName());
    }
    return mapper;
  }

  /** Starts the default mapper, which takes too long for a log call. */
  public void start() {
    tryOut(engines.of(2));
  }

  /**
   * From now on, writes with a copy of this mapper as it is now. It blocks while the copy starts.
   */
  public void use(Object mapper) {
    int version =
        Reflection.isAny(require("The mapper", mapper).getClass(), VERSION_3::equals) ? 3 : 2;
    EnginePair own = new EnginePair(mapper, version);
    tryOut(own.of(version));
    engines = own;
  }

  @Override
  public boolean isCustom() {
    return engines.isCustom();
  }

  @Override
  public void write(Object value, SnapshotBuilder out) {
    engines.forRoot(value.getClass()).write(value, out);
  }

  @Override
  public void writeMembers(Object owner, Method writer, SnapshotBuilder out)
      throws ReflectiveOperationException {
    boolean version3 = writer.getParameterTypes()[0].getName().startsWith("tools.jackson.");
    writer.invoke(owner, engines.of(version3 ? 3 : 2).generator(out));
  }

  /** A mapper that cannot write the sample may still write the application's classes. */
  private void tryOut(Engine engine) {
    List<Object> others =
        List.of(
            new Bean(),
            Optional.of(SOME_TIME.atZone(ZoneOffset.UTC)),
            Date.from(SOME_TIME),
            Duration.ZERO,
            BigDecimal.ONE,
            DayOfWeek.MONDAY);
    try {
      engine.write(
          new Sample(1, "", others, Map.of(1, 0.5)),
          new ValueWalker(ValueReader.PLAIN.printer(), this));
    } catch (RuntimeException refused) {
      // It has started all the same.
    }
  }

  private record Sample(
      @JsonProperty("id") int number,
      @JsonIgnore String ignored,
      List<Object> others,
      Map<Integer, Double> map) {}

  private static final class Bean {
    @SuppressWarnings({"unused", "EffectivelyPrivate"}) // Jackson calls it.
    public String getName() {
      return "";
    }
  }
}
