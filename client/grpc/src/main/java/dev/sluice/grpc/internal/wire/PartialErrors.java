package dev.sluice.grpc.internal.wire;

import com.google.logging.v2.WriteLogEntriesPartialErrors;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads from a call's trailers which entries were refused. It takes only field numbers from the
 * generated classes, which do not load on a protobuf runtime older than their own.
 */
public final class PartialErrors {
  private static final String TYPE = "google.logging.v2.WriteLogEntriesPartialErrors";
  private static final Metadata.Key<byte[]> STATUS_DETAILS = key("grpc-status-details");
  private static final Metadata.Key<byte[]> BARE = key(TYPE);

  private PartialErrors() {}

  /** Returns the errors by position in the request; none if the trailers are garbled. */
  public static Map<Integer, Status> in(Metadata trailers) {
    try {
      Map<Integer, Status> errors = new HashMap<>();
      for (ByteString pair :
          find(trailers)
              .getField(WriteLogEntriesPartialErrors.LOG_ENTRY_ERRORS_FIELD_NUMBER)
              .getLengthDelimitedList()) {
        UnknownFieldSet fields = UnknownFieldSet.parseFrom(pair);
        UnknownFieldSet error = UnknownFieldSet.parseFrom(bytes(fields, Labels.MAP_VALUE));
        errors.put(
            number(fields, Labels.MAP_KEY),
            Status.fromCodeValue(number(error, com.google.rpc.Status.CODE_FIELD_NUMBER))
                .withDescription(
                    bytes(error, com.google.rpc.Status.MESSAGE_FIELD_NUMBER).toStringUtf8()));
      }
      return errors;
    } catch (InvalidProtocolBufferException garbled) {
      return Map.of();
    }
  }

  private static UnknownFieldSet find(Metadata trailers) throws InvalidProtocolBufferException {
    for (ByteString detail :
        parse(trailers.get(STATUS_DETAILS))
            .getField(com.google.rpc.Status.DETAILS_FIELD_NUMBER)
            .getLengthDelimitedList()) {
      UnknownFieldSet any = UnknownFieldSet.parseFrom(detail);
      if (bytes(any, Any.TYPE_URL_FIELD_NUMBER).toStringUtf8().endsWith("/" + TYPE)) {
        return UnknownFieldSet.parseFrom(bytes(any, Any.VALUE_FIELD_NUMBER));
      }
    }
    return parse(trailers.get(BARE));
  }

  private static UnknownFieldSet parse(byte @Nullable [] message)
      throws InvalidProtocolBufferException {
    return message == null
        ? UnknownFieldSet.getDefaultInstance()
        : UnknownFieldSet.parseFrom(message);
  }

  private static ByteString bytes(UnknownFieldSet message, int field) {
    return last(message.getField(field).getLengthDelimitedList(), ByteString.EMPTY);
  }

  private static int number(UnknownFieldSet message, int field) {
    return last(message.getField(field).getVarintList(), 0L).intValue();
  }

  private static <T> T last(List<T> values, T otherwise) {
    return values.isEmpty() ? otherwise : values.get(values.size() - 1);
  }

  private static Metadata.Key<byte[]> key(String name) {
    return Metadata.Key.of(name + Metadata.BINARY_HEADER_SUFFIX, Metadata.BINARY_BYTE_MARSHALLER);
  }
}
