package dev.sluice.cli.doctor;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Turns what the service answers into a cause, and the commands that cure it. */
final class Refusals {
  private static final String WRITER = "roles/logging.logWriter";
  private static final String VIEWER = "roles/logging.viewer";

  private final Endpoint endpoint;
  private final String parent;
  private final Account account;

  Refusals(Endpoint endpoint, String parent, Account account) {
    this.endpoint = endpoint;
    this.parent = parent;
    this.account = account;
  }

  Failure ofWrite(StatusRuntimeException refusal) {
    return of("Writing to", refusal, WRITER);
  }

  Failure ofRead(StatusRuntimeException refusal) {
    if (account.isAttached() && Reason.of(refusal).name().equals(Reason.SCOPE_INSUFFICIENT)) {
      return new Failure(
          "This machine's scopes allow writing but not reading, which is the default and needs no change.");
    }
    return of("Reading from", refusal, VIEWER);
  }

  String unansweredRead() {
    return "No search at "
        + endpoint
        + " ended in time. The read quota of the caller's own project may be used up.";
  }

  /** An exclusion applies after the write has been acknowledged, so it causes no error. */
  Failure ofMissingEntry(Duration waited) {
    // The commands for sinks refuse a project's number.
    boolean numbered = projectId().matches("\\d+");
    String where =
        " --%s=%s"
            .formatted(
                kindOf(parent).replace("billingAccount", "billing-account"),
                numbered ? "PROJECT_ID" : idOf(parent));
    List<Cure> cures = new ArrayList<>();
    if (numbered) {
      cures.add(
          new Cure(
              "Look up the project's id:",
              "gcloud projects describe " + projectId() + " --format='value(projectId)'"));
    }
    cures.add(new Cure("Look at the sink:", "gcloud logging sinks describe _Default" + where));
    cures.add(
        new Cure(
            "If it is disabled, enable it:",
            "gcloud logging sinks update _Default --no-disabled" + where));
    cures.add(
        new Cure(
            "If one of its exclusions matches, remove that:",
            "gcloud logging sinks update _Default --remove-exclusions=NAME" + where));
    return new Failure(
        "%s accepted the entry, but did not find it within %d s. An exclusion filter or a disabled sink may have dropped it, or the service is slow."
            .formatted(endpoint, waited.toSeconds()),
        cures);
  }

  private Failure of(String action, StatusRuntimeException refusal, String role) {
    Status status = refusal.getStatus();
    Reason reason = Reason.of(refusal);
    String cause =
        "%s %s ended with %s%s%s"
            .formatted(
                action,
                endpoint,
                status.getCode(),
                reason.name().isEmpty() ? "" : " (" + reason.name() + ")",
                status.getDescription() == null ? "." : ": " + status.getDescription());
    return new Failure(Text.clip(cause, Limits.NAME_BYTES), curesFor(status, reason, role));
  }

  private List<Cure> curesFor(Status status, Reason reason, String role) {
    String billed =
        requireNonNullElse(
            reason.consumer(), requireNonNullElse(account.quotaProject(), projectId()));
    return switch (reason.name()) {
      case Reason.SERVICE_DISABLED ->
          List.of(
              new Cure(
                  "Enable the Cloud Logging API:",
                  "gcloud services enable logging.googleapis.com --project=" + billed));
      case Reason.SCOPE_INSUFFICIENT -> widerScopes();
      case Reason.USER_PROJECT_DENIED ->
          List.of(
              grant(
                  "Let the account use the quota project:",
                  "projects/" + billed,
                  "roles/serviceusage.serviceUsageConsumer"),
              new Cure("Or choose another:", "export GOOGLE_CLOUD_QUOTA_PROJECT=PROJECT_ID"));
      case Reason.CONSUMER_INVALID -> List.of(correctParent());
      default -> curesFor(status.getCode(), role);
    };
  }

  private List<Cure> curesFor(Status.Code code, String role) {
    return switch (code) {
      case PERMISSION_DENIED ->
          role.equals(VIEWER)
              ? List.of(
                  grant("Only if this account should read too, grant it the role:", parent, role))
              : List.of(grant("Grant the account the role:", parent, role), correctParent());
      case NOT_FOUND -> List.of(correctParent());
      case UNAUTHENTICATED -> List.of(Cure.LOG_IN, Cure.USE_KEY);
      case INVALID_ARGUMENT ->
          role.equals(VIEWER)
              ? List.of()
              : List.of(
                  new Cure(
                      "If the service refuses the resource or the parent, use the defaults:",
                      "unset LOG_RESOURCE_TYPE LOG_PARENT"));
      // Before version 579, gcloud has quotas only in a component that it does not install.
      case RESOURCE_EXHAUSTED ->
          List.of(
              new Cure(
                  "The quota is used up. Log less, or ask for more at https://console.cloud.google.com/apis/api/logging.googleapis.com/quotas?project=%s and try again:"
                      .formatted(projectId()),
                  "java -jar sluice.jar doctor"));
      default ->
          List.of(
              new Cure(
                  "Check that the endpoint is Cloud Logging's. If so, the fault may pass; try again:",
                  "java -jar sluice.jar doctor"));
    };
  }

  private List<Cure> widerScopes() {
    Cure onVm =
        new Cure(
            "On a VM, stop it and widen its scopes. On GKE, that takes a new node pool:",
            Cure.attach(account.address()));
    Cure asUser =
        new Cure(
            "For a user's login, log in again with a wider scope:",
            "gcloud auth application-default login --scopes=https://www.googleapis.com/auth/cloud-platform");
    if (account.credentials() == null) {
      return List.of(onVm, asUser);
    }
    // Other credentials get the scope that they ask for.
    return account.isAttached() ? List.of(onVm) : account.isUser() ? List.of(asUser) : List.of();
  }

  /**
   * The service may deny permission on a project that does not exist, so as not to say which do.
   */
  private Cure correctParent() {
    return new Cure(
        "If " + parent + " is the wrong place, correct the id:",
        kindOf(parent).equals("project")
            ? Cure.SET_PROJECT.command()
            : "export LOG_PARENT=" + kindOf(parent) + "s/ID");
  }

  private Cure grant(String advice, String resource, String role) {
    String group =
        switch (kindOf(resource)) {
          case "folder" -> "resource-manager folders";
          case "billingAccount" -> "billing accounts";
          default -> kindOf(resource) + "s";
        };
    // Without it, gcloud asks or fails if the policy has conditions. A billing account's has none.
    String condition = kindOf(resource).equals("billingAccount") ? "" : " --condition=None";
    return new Cure(
        advice,
        "gcloud %s add-iam-policy-binding %s --member=%s --role=%s%s"
            .formatted(group, idOf(resource), account.member(), role, condition));
  }

  private String projectId() {
    return kindOf(parent).equals("project") ? idOf(parent) : "PROJECT_ID";
  }

  private static String kindOf(String resource) {
    return resource.substring(0, resource.indexOf("s/"));
  }

  private static String idOf(String resource) {
    return resource.substring(resource.indexOf('/') + 1);
  }
}
