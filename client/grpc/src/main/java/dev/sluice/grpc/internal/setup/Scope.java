package dev.sluice.grpc.internal.setup;

/** What a token is asked to allow. */
public enum Scope {
  WRITE("logging.write"),
  READ("logging.read");

  private final String name;

  Scope(String name) {
    this.name = name;
  }

  public String url() {
    return "https://www.googleapis.com/auth/" + name;
  }
}
