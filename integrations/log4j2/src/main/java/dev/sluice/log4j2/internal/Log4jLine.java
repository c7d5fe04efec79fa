package dev.sluice.log4j2.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.Severity;
import dev.sluice.internal.bridge.ArgumentReader;
import dev.sluice.internal.bridge.Line;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.Marker;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.message.MapMessage;
import org.apache.logging.log4j.message.Message;
import org.apache.logging.log4j.message.MessageFormatMessage;
import org.apache.logging.log4j.message.ObjectMessage;
import org.apache.logging.log4j.message.ParameterizedMessage;
import org.apache.logging.log4j.message.ReusableObjectMessage;
import org.apache.logging.log4j.message.ReusableParameterizedMessage;
import org.apache.logging.log4j.message.SimpleMessage;
import org.apache.logging.log4j.message.StringFormattedMessage;
import org.apache.logging.log4j.message.StructuredDataMessage;
import org.jspecify.annotations.Nullable;

/**
 * The pairs of a map that is the message become fields, and its key {@code message} the message.
 */
public final class Log4jLine implements Line {
  private static final String MESSAGE = "message";

  /** The ways to fill a template. A reused event hides its message's class, so they are tried. */
  private static final List<Style> STYLES =
      List.of(
          new Style("{}", ParameterizedMessage::new),
          new Style("%", StringFormattedMessage::new),
          new Style("{", MessageFormatMessage::new));

  /**
   * Log4j complains aloud of a template that is not in the style, so the sign is looked for first.
   */
  private record Style(String sign, BiFunction<String, Object[], Message> factory) {
    String fill(String template, Object[] parameters) {
      return factory.apply(template, parameters).getFormattedMessage();
    }
  }

  private final LogEvent event;

  /** Set by {@link #forEachKeyValue} if a map was logged as an object. */
  private @Nullable Map<String, Object> members;

  public Log4jLine(LogEvent event) {
    this.event = event;
  }

  public LogEvent event() {
    return event;
  }

  @Override
  public Severity severity() {
    return severityOf(event.getLevel());
  }

  public static Severity severityOf(Level level) {
    return switch (level.getStandardLevel()) {
      case OFF, FATAL -> Severity.CRITICAL;
      case ERROR -> Severity.ERROR;
      case WARN -> Severity.WARNING;
      case INFO -> Severity.INFO;
      case DEBUG -> Severity.DEBUG;
      case TRACE, ALL -> Severity.TRACE;
    };
  }

  @Override
  public @Nullable String loggerName() {
    return event.getLoggerName();
  }

  @Override
  public String threadName() {
    return requireNonNullElse(event.getThreadName(), "");
  }

  @Override
  public Instant timestamp() {
    return Instant.ofEpochSecond(
        event.getInstant().getEpochSecond(), event.getInstant().getNanoOfSecond());
  }

  @Override
  public @Nullable String message(ArgumentReader arguments) {
    Message message = event.getMessage();
    if (members != null) {
      return members.get(MESSAGE) instanceof String text ? text : "";
    }
    if (message instanceof StructuredDataMessage structured) {
      return structured.getFormat();
    }
    if (message instanceof MapMessage<?, ?> map) {
      Object own = map.getData().get(MESSAGE);
      String text = requireNonNullElse(map.get(MESSAGE), "");
      @Nullable Object[] shown = arguments.withoutSecrets(new Object[] {own}, text);
      return shown == null ? text : String.valueOf(shown[0]);
    }
    String text = message.getFormattedMessage();
    @Nullable Object[] parameters = parameters();
    @Nullable Object[] shown = arguments.withoutSecrets(parameters, text);
    return shown == null ? text : formatAgain(text, requireNonNull(parameters), shown);
  }

  /** A message of another class may mask what its format shows, and a bare object has none. */
  @Override
  @SuppressWarnings("deprecation")
  public @Nullable String template() {
    Message message = event.getMessage();
    boolean known =
        message instanceof ParameterizedMessage
            || message instanceof ReusableParameterizedMessage
            || message instanceof SimpleMessage
            || (message instanceof LogEvent && !isBareObject());
    return known ? message.getFormat() : null;
  }

  @Override
  public @Nullable Object @Nullable [] parameters() {
    return event.getMessage().getParameters();
  }

  @SuppressWarnings({"deprecation", "NullAway"}) // Log4j takes null arguments.
  private String formatAgain(String text, @Nullable Object[] given, @Nullable Object[] shown) {
    if (isBareObject()) {
      return String.valueOf(shown[0]);
    }
    String template = event.getMessage().getFormat();
    for (Style style : STYLES) {
      if (template != null
          && template.contains(style.sign())
          && text.equals(style.fill(template, given))) {
        return style.fill(template, shown);
      }
    }
    String replaced = text; // It has a locale or a style of its own.
    for (int i = 0; i < given.length; i++) {
      if (given[i] != shown[i]) {
        if (!replaced.contains(String.valueOf(given[i]))) {
          return Arrays.toString(shown);
        }
        replaced = replaced.replace(String.valueOf(given[i]), String.valueOf(shown[i]));
      }
    }
    return replaced;
  }

  /** Whether the message is one object, without a template. */
  @SuppressWarnings("deprecation")
  private boolean isBareObject() {
    Message message = event.getMessage();
    if (message instanceof ObjectMessage || message instanceof ReusableObjectMessage) {
      return true;
    }
    @Nullable Object[] parameters = parameters();
    return message instanceof LogEvent
        && parameters != null
        && parameters.length == 1
        && (message.getFormat() == null
            || (message.getFormat().equals(message.getFormattedMessage())
                && message.getFormat().equals(String.valueOf(parameters[0]))));
  }

  @Override
  public @Nullable Throwable cause() {
    return event.getThrown();
  }

  @Override
  public @Nullable StackTraceElement caller() {
    return event.getSource();
  }

  @Override
  public void forEachMdcValue(BiConsumer<String, @Nullable Object> action) {
    event.getContextData().forEach(action::accept);
  }

  @Override
  public void forEachKeyValue(
      ArgumentReader arguments, BiConsumer<String, @Nullable Object> action) {
    if (event.getMessage() instanceof MapMessage<?, ?> map) {
      map.forEach(
          (key, value) -> {
            if (!MESSAGE.equals(key) || map instanceof StructuredDataMessage) {
              action.accept(key, value);
            }
          });
    } else if (isBareObject() && requireNonNull(parameters())[0] instanceof Map<?, ?> map) {
      members = arguments.membersOf(map);
      if (members != null) {
        members.forEach(
            (key, value) -> {
              if (!(MESSAGE.equals(key) && value instanceof String)) {
                action.accept(key, value);
              }
            });
      }
    }
  }

  @Override
  public Collection<String> markers() {
    if (event.getMarker() == null) {
      return List.of();
    }
    Set<String> names = new LinkedHashSet<>();
    addNames(event.getMarker(), names);
    return names;
  }

  private static void addNames(Marker marker, Set<String> names) {
    if (names.add(marker.getName()) && marker.hasParents()) {
      Stream.of(marker.getParents()).forEach(parent -> addNames(parent, names));
    }
  }
}
