package dev.sluice.internal.redact;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.UnknownFieldSet;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.value.AnyUnpacker;
import java.util.List;

/** Redacts a protobuf payload field by field. It is loaded only once there is such a payload. */
record ProtoRedactor(TextRedactor texts) {
  /** Throws if the payload's class is absent, or if the bytes do not fit it. */
  ProtoPayload redact(ProtoPayload payload) {
    Message message = AnyUnpacker.parse(payload.typeUrl(), ByteString.copyFrom(payload.value()));
    return new ProtoPayload(
        payload.typeUrl(), redact(requireNonNull(message), false).toByteArray());
  }

  /** In a hidden message, text is replaced and numbers are left out. */
  private Message redact(Message message, boolean hidden) {
    if (message.getDescriptorForType().getFullName().equals("google.protobuf.Any")) {
      return redactAny(message, hidden);
    }
    boolean isEntry = message.getDescriptorForType().getOptions().getMapEntry();
    boolean hiddenEntry = isEntry && texts.hidesKey(message.getField(field(message, 1)).toString());
    Message.Builder out = message.newBuilderForType();
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              boolean hide =
                  isEntry
                      ? field.getNumber() == 2 && (hidden || hiddenEntry)
                      : hidden || texts.hidesKey(field.getName());
              for (Object each : field.isRepeated() ? (List<?>) value : List.of(value)) {
                put(out, field, each, hide);
              }
            });
    return out.buildPartial();
  }

  private void put(Message.Builder out, FieldDescriptor field, Object value, boolean hide) {
    Object shown;
    if (value instanceof Message inner) {
      shown = redact(inner, hide);
    } else if (value instanceof String text) {
      shown = hide ? texts.replace(text) : texts.redact(text);
    } else if (hide
        || texts.hasSecret(
            value instanceof ByteString bytes ? bytes.toString(ISO_8859_1) : value.toString())) {
      // A Struct's value must have a kind.
      if (field.getContainingType().getFullName().equals("google.protobuf.Value")) {
        out.setField(
            field.getContainingType().findFieldByName("string_value"),
            texts.replace(value.toString()));
      }
      return;
    } else {
      shown = value;
    }
    if (field.isRepeated()) {
      out.addRepeatedField(field, shown);
    } else {
      out.setField(field, shown);
    }
  }

  /** The content of a type that has no class is left out. */
  private Message redactAny(Message any, boolean hidden) {
    Message content =
        AnyUnpacker.parse(
            (String) any.getField(field(any, 1)), (ByteString) any.getField(field(any, 2)));
    return any.toBuilder()
        .setField(
            field(any, 2),
            content == null ? ByteString.EMPTY : redact(content, hidden).toByteString())
        .setUnknownFields(UnknownFieldSet.getDefaultInstance())
        .build();
  }

  private static FieldDescriptor field(Message message, int number) {
    return message.getDescriptorForType().findFieldByNumber(number);
  }
}
