package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.util.List;

/**
 * The fields that a filter may name. They are those of the official descriptor, and those that the
 * service fills in and only its REST schema declares. The emulator never sets the latter.
 */
final class EntrySchema {
  static final Descriptor WHOLE = extend(LogEntry.getDescriptor());

  private EntrySchema() {}

  /** Returns the generated class's own field, or the given one if that class lacks it. */
  static FieldDescriptor generated(FieldDescriptor field) {
    FieldDescriptor own = LogEntry.getDescriptor().findFieldByName(field.getName());
    return own != null ? own : field;
  }

  private static Descriptor extend(Descriptor official) {
    DescriptorProto.Builder entry =
        official.toProto().toBuilder()
            .clearReservedName()
            .clearReservedRange()
            .addNestedType(strings("LogErrorGroup", "id"))
            .addNestedType(strings("AppHubApplication", "container", "location", "id"))
            .addNestedType(strings("AppHubPart", "id", "environment_type", "criticality_type"))
            .addNestedType(
                DescriptorProto.newBuilder()
                    .setName("AppHub")
                    .addField(message("application", "AppHubApplication").setNumber(1))
                    .addField(message("service", "AppHubPart").setNumber(2))
                    .addField(message("workload", "AppHubPart").setNumber(3)));
    int number = 1000;
    for (FieldDescriptorProto.Builder field :
        List.of(
            message("metadata", ".google.api.MonitoredResourceMetadata"),
            message("error_groups", "LogErrorGroup")
                .setLabel(FieldDescriptorProto.Label.LABEL_REPEATED),
            message("apphub", "AppHub"),
            message("apphub_source", "AppHub"),
            message("apphub_destination", "AppHub"),
            message("otel", ".google.protobuf.Struct"))) {
      if (official.findFieldByName(field.getName()) == null) {
        entry.addField(field.setNumber(number++));
      }
    }
    FileDescriptorProto file =
        official.getFile().toProto().toBuilder().setMessageType(official.getIndex(), entry).build();
    try {
      return FileDescriptor.buildFrom(
              file, official.getFile().getDependencies().toArray(FileDescriptor[]::new))
          .getMessageTypes()
          .get(official.getIndex());
    } catch (DescriptorValidationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static FieldDescriptorProto.Builder message(String name, String type) {
    return FieldDescriptorProto.newBuilder()
        .setName(name)
        .setType(FieldDescriptorProto.Type.TYPE_MESSAGE)
        .setTypeName(type);
  }

  private static DescriptorProto.Builder strings(String name, String... fields) {
    DescriptorProto.Builder message = DescriptorProto.newBuilder().setName(name);
    for (String field : fields) {
      message
          .addFieldBuilder()
          .setName(field)
          .setType(FieldDescriptorProto.Type.TYPE_STRING)
          .setNumber(message.getFieldCount());
    }
    return message;
  }
}
