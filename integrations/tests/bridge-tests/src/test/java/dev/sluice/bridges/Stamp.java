package dev.sluice.bridges;

import dev.sluice.Enhancer;

/** The enhancer that the configuration files name. */
public final class Stamp implements Enhancer {
  @Override
  public boolean enhance(Editor entry) {
    entry.putLabel("stamped", "yes");
    return !entry.message().equals("vetoed");
  }
}
