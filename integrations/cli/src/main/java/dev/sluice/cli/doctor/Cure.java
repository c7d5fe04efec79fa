package dev.sluice.cli.doctor;

/**
 * One thing that the user can do.
 *
 * @param command for a shell, with words in capitals for what is not known
 */
record Cure(String advice, String command) {
  static final Cure LOG_IN =
      new Cure("On your own machine, log in:", "gcloud auth application-default login");
  static final Cure USE_KEY =
      new Cure("To use a key, name its file:", "export GOOGLE_APPLICATION_CREDENTIALS=KEY_FILE");
  static final Cure SET_PROJECT =
      new Cure(
          "Set the project's id, which \"gcloud projects list\" shows:",
          "export GOOGLE_CLOUD_PROJECT=PROJECT_ID");

  /** Returns the command that gives a stopped VM this service account, with all scopes. */
  static String attach(String email) {
    return "gcloud compute instances set-service-account INSTANCE --zone=ZONE --service-account=%s --scopes=cloud-platform"
        .formatted(email);
  }
}
