package dev.sluice.jul;

import dev.sluice.LogClient;
import dev.sluice.internal.bridge.Bridge;
import dev.sluice.internal.bridge.BridgeSettings;
import java.util.Locale;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;

/** A {@code java.util.logging} handler that never blocks. */
public final class SluiceHandler extends Handler {
  private final Bridge bridge;

  /**
   * Makes a handler with a client of its own, from {@code level} and the other properties under
   * this class's name.
   *
   * @throws IllegalArgumentException if a property is wrong
   */
  public SluiceHandler() {
    String level = property("level");
    if (level != null) {
      setLevel(Level.parse(level.toUpperCase(Locale.ROOT)));
    }
    BridgeSettings settings = new BridgeSettings();
    for (String name : BridgeSettings.NAMES) {
      settings.set(name, property(name));
    }
    this.bridge = settings.start();
  }

  /** Makes a handler for your client, which it leaves open. */
  public SluiceHandler(LogClient client) {
    this.bridge = new BridgeSettings().startOn(client);
  }

  @Override
  public void publish(@Nullable LogRecord record) {
    if (record != null && isLoggable(record)) {
      bridge.log(new JulLine(record));
    }
  }

  /** Starts to send what is pending, and returns at once. */
  @Override
  public void flush() {
    bridge.flush();
  }

  /**
   * Waits until what is pending is sent, except during a reconfiguration: whatever logs meanwhile,
   * gRPC included, waits for that to end.
   */
  @Override
  public void close() {
    if (StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(SluiceHandler::isReconfiguration))) {
      bridge.closeInBackground();
    } else {
      bridge.close();
    }
  }

  private static boolean isReconfiguration(StackWalker.StackFrame frame) {
    return frame.getClassName().equals(LogManager.class.getName())
        && frame.getMethodName().endsWith("Configuration");
  }

  private static @Nullable String property(String name) {
    String value =
        LogManager.getLogManager().getProperty(SluiceHandler.class.getName() + "." + name);
    return value == null || value.isBlank() ? null : value.strip();
  }
}
