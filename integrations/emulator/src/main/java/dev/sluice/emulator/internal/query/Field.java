package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A path into an entry: first through fields that {@link LogEntry} declares, which have defaults,
 * and then through the keys of labels or JSON, which may be missing.
 */
record Field(List<FieldDescriptor> declared, List<String> keys, Type type) implements Operand {
  static Field of(List<Literal> path) {
    List<FieldDescriptor> declared = new ArrayList<>();
    List<String> keys = new ArrayList<>();
    Type type = Type.OBJECT;
    for (Literal name : path) {
      if (!name.quoted() && name.source().contains("/")) {
        throw name.error("Put a name that has a slash in double quotes");
      }
      FieldDescriptor last = declared.isEmpty() ? null : declared.get(declared.size() - 1);
      if (type != Type.OBJECT && type != Type.JSON) {
        throw name.error(
            "A field of the type " + type + " has no fields; quote a name that has dots");
      } else if (last != null && last.isMapField()) {
        keys.add(name.text());
        type = Type.STRING;
      } else if (last != null && last.getMessageType().equals(Struct.getDescriptor())) {
        keys.add(name.text());
        type = Type.JSON;
      } else {
        FieldDescriptor field =
            find(last == null ? EntrySchema.WHOLE : last.getMessageType(), name);
        declared.add(last == null ? EntrySchema.generated(field) : field);
        type = typeOf(field);
      }
    }
    return new Field(List.copyOf(declared), List.copyOf(keys), type);
  }

  @Override
  public boolean anyMatch(LogEntry entry, Predicate<Object> test) {
    return anyAt(entry, test, false);
  }

  @Override
  public boolean isPresent(LogEntry entry) {
    if (isNeverSet()) {
      return false;
    }
    return keys.isEmpty()
        ? Values.isSet(ownerIn(entry), last())
        : anyAt(entry, value -> true, true);
  }

  private boolean anyAt(LogEntry entry, Predicate<Object> test, boolean wholeArrays) {
    if (isNeverSet()) {
      boolean hasDefault =
          keys.isEmpty()
              && type == Type.STRING
              && declared.stream().noneMatch(FieldDescriptor::isRepeated);
      return hasDefault && test.test("");
    }
    Message owner = ownerIn(entry);
    if (last().isMapField()) {
      Map<String, String> labels = Values.labelsOf(owner);
      Object found = keys.isEmpty() ? labels : labels.get(keys.get(0));
      return found != null && test.test(found);
    }
    if (keys.isEmpty()) {
      return test.test(Values.of(owner.getField(last())));
    }
    Value first = entry.getJsonPayload().getFieldsMap().get(keys.get(0));
    return first != null && anyInJson(first, 1, test, wholeArrays);
  }

  private boolean anyInJson(Value json, int keysUsed, Predicate<Object> test, boolean wholeArrays) {
    boolean arrived = keysUsed == keys.size();
    if (json.hasListValue() && !(arrived && wholeArrays)) {
      return json.getListValue().getValuesList().stream()
          .anyMatch(element -> anyInJson(element, keysUsed, test, wholeArrays));
    }
    if (arrived) {
      return test.test(Values.of(json));
    }
    Value child = json.getStructValue().getFieldsMap().get(keys.get(keysUsed));
    return child != null && anyInJson(child, keysUsed + 1, test, wholeArrays);
  }

  private boolean isNeverSet() {
    return !declared.get(0).getContainingType().equals(LogEntry.getDescriptor());
  }

  private Message ownerIn(LogEntry entry) {
    Message owner = entry;
    for (int i = 0; i < declared.size() - 1; i++) {
      owner = (Message) owner.getField(declared.get(i));
    }
    return owner;
  }

  private FieldDescriptor last() {
    return declared.get(declared.size() - 1);
  }

  private static FieldDescriptor find(Descriptor message, Literal name) {
    String text = name.text();
    if (message.equals(Any.getDescriptor())) {
      if (!text.equalsIgnoreCase("@type")) {
        throw name.error("The emulator knows no field of protoPayload but \"@type\"");
      }
      return message.findFieldByNumber(Any.TYPE_URL_FIELD_NUMBER);
    }
    for (FieldDescriptor field : message.getFields()) {
      if (text.equalsIgnoreCase(field.getJsonName()) || text.equalsIgnoreCase(field.getName())) {
        return field;
      }
    }
    List<String> known = message.getFields().stream().map(FieldDescriptor::getJsonName).toList();
    throw name.error(
        "Unknown field; " + message.getName() + " has " + String.join(", ", known),
        message.equals(EntrySchema.WHOLE) ? Corrections.ofField(name) : List.of());
  }

  private static Type typeOf(FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case INT, LONG -> Type.INT64;
      case FLOAT, DOUBLE -> Type.FLOAT64;
      case BOOLEAN -> Type.BOOL;
      case STRING, BYTE_STRING -> Type.STRING;
      case ENUM -> Type.SEVERITY;
      case MESSAGE ->
          switch (field.getMessageType().getFullName()) {
            case "google.protobuf.Timestamp" -> Type.TIMESTAMP;
            case "google.protobuf.Duration" -> Type.DURATION;
            default -> Type.OBJECT;
          };
    };
  }
}
