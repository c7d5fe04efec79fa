package dev.sluice.grpc.internal;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.auth.oauth2.ServiceAccountCredentials;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.config.Endpoint;
import io.grpc.Attributes;
import io.grpc.CallCredentials;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.SecurityLevel;
import io.grpc.Status;
import io.grpc.auth.MoreCallCredentials;
import java.util.ServiceConfigurationError;

/**
 * Finds out at the start, without any network, whether jars of different versions work together.
 * Many such mixes do, so their versions alone are no reason to refuse them.
 */
public final class LinkTrial {
  private static final Endpoint NEVER_CALLED = new Endpoint("localhost", 1);

  private LinkTrial() {}

  public static void run(boolean tls) {
    if (tls && !Library.GOOGLE_AUTH.isUniform()) {
      attempt(
          Library.GOOGLE_AUTH,
          "com.google.auth:google-auth-library-bom",
          LinkTrial::makeCredentials);
    }
    if (!Library.GRPC.isUniform()) {
      attempt(
          Library.GRPC,
          "io.grpc:grpc-bom",
          () -> {
            openChannel(tls);
            if (tls) {
              authorize();
            }
          });
    }
  }

  private static void attempt(Library library, String bom, Runnable trial) {
    try {
      trial.run();
    } catch (LinkageError | ServiceConfigurationError fault) {
      throw library.mismatch(bom + " or com.google.cloud:libraries-bom", fault);
    }
  }

  /** Listing a class's methods loads every type in their signatures. */
  @SuppressWarnings("ReturnValueIgnored")
  private static void makeCredentials() {
    token();
    ServiceAccountCredentials.class.getMethods();
  }

  private static GoogleCredentials token() {
    return GoogleCredentials.create(new AccessToken("trial", null));
  }

  private static void openChannel(boolean tls) {
    ChannelFactory channels = new ChannelFactory(NEVER_CALLED, tls, null, "trial");
    try {
      channels.open();
    } finally {
      channels.close();
    }
  }

  private static void authorize() {
    MoreCallCredentials.from(token())
        .applyRequestMetadata(
            new CallCredentials.RequestInfo() {
              @Override
              public MethodDescriptor<?, ?> getMethodDescriptor() {
                return Connection.WRITE;
              }

              @Override
              public SecurityLevel getSecurityLevel() {
                return SecurityLevel.PRIVACY_AND_INTEGRITY;
              }

              @Override
              public String getAuthority() {
                return NEVER_CALLED.toString();
              }

              @Override
              public Attributes getTransportAttrs() {
                return Attributes.EMPTY;
              }
            },
            Runnable::run,
            new CallCredentials.MetadataApplier() {
              @Override
              public void apply(Metadata headers) {}

              @Override
              public void fail(Status status) {
                if (status.getCause() instanceof LinkageError fault) {
                  throw fault;
                }
              }
            });
  }
}
