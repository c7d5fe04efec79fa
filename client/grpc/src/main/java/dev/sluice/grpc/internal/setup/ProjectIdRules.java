package dev.sluice.grpc.internal.setup;

import static java.util.Objects.requireNonNull;

import com.google.auth.Credentials;
import com.google.auth.oauth2.QuotaProjectIdProvider;
import com.google.auth.oauth2.ServiceAccountCredentials;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.LogName;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a project id can come from without I/O, and what one looks like. */
public final class ProjectIdRules {
  /** Old projects have a domain and a colon in front; a project's number serves too. */
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9:._-]{1,128}");

  private static final String QUOTA_VARIABLE = "GOOGLE_CLOUD_QUOTA_PROJECT";

  static final String MISSING =
      "No Google Cloud project was found. Set GOOGLE_CLOUD_PROJECT, or projectId on CloudLogging.builder().";

  private ProjectIdRules() {}

  public static String requireId(String setting, String id) {
    if (!ID.matcher(requireNonNull(id, setting)).matches()) {
      throw Checks.refuse(setting, "be a project id, such as my-project", id);
    }
    return id;
  }

  public static String requireParent(String setting, String parent) {
    if (!requireNonNull(parent, setting).matches(LogName.PARENT_PATTERN)) {
      throw Checks.refuse(
          setting, "be projects/ID, folders/ID, organizations/ID or billingAccounts/ID", parent);
    }
    return parent;
  }

  static @Nullable String parentFrom(Environment environment) {
    String parent = environment.get("LOG_PARENT");
    return parent == null ? null : requireParent("LOG_PARENT", parent);
  }

  static @Nullable Found<String> from(Environment environment) {
    for (String variable : List.of("GOOGLE_CLOUD_PROJECT", "GOOGLE_PROJECT_ID")) {
      String id = environment.get(variable);
      if (id != null) {
        return new Found<>(requireId(variable, id), variable);
      }
    }
    return null;
  }

  /** Returns the project for quota, or null to leave it to a key file. Code wins, as everywhere. */
  static @Nullable String forQuota(ApiSettings.Identity identity, Environment environment) {
    if (identity.quotaProjectId() != null) {
      return identity.quotaProjectId();
    }
    if (identity.credentials() instanceof QuotaProjectIdProvider given
        && given.getQuotaProjectId() != null) {
      return given.getQuotaProjectId();
    }
    String id = CredentialSource.variable(QUOTA_VARIABLE, environment);
    return id == null ? null : requireId(QUOTA_VARIABLE, id);
  }

  static @Nullable Found<String> from(Credentials credentials) {
    return credentials instanceof ServiceAccountCredentials account
            && account.getProjectId() != null
        ? new Found<>(account.getProjectId(), "the credentials")
        : null;
  }
}
