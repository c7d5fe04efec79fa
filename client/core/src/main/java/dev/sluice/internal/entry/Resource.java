package dev.sluice.internal.entry;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A monitored resource, such as one revision of a Cloud Run service. */
public record Resource(String type, Pairs<String> labels) {
  /** Copies the labels, cut to the limits that apply to them. */
  public static Resource of(String type, Map<String, String> labels) {
    Pairs<String> copy = Pairs.empty();
    for (Map.Entry<String, String> label : labels.entrySet()) {
      if (copy.size() == Limits.LABELS) {
        break;
      }
      copy = copy.with(clip(label.getKey()), clip(label.getValue()));
    }
    return new Resource(clip(type), copy.freeze());
  }

  private static String clip(@Nullable String text) {
    return Text.clip(String.valueOf(text), Limits.NAME_BYTES);
  }
}
