package dev.rangefinder.engines.internal.command;

import dev.rangefinder.engines.internal.local.LocalEngine;
import dev.rangefinder.engines.internal.local.LocalFlink;
import dev.rangefinder.engines.internal.local.LocalIgnite;

/** The engines that can be started. Only the chosen one is on the class path. */
enum EngineKind {
  FLINK("Flink"),
  IGNITE("Ignite");

  private final String title;

  EngineKind(String title) {
    this.title = title;
  }

  String title() {
    return title;
  }

  LocalEngine start(boolean hasPlugin, int workers) {
    return this == FLINK ? new LocalFlink(hasPlugin, workers) : new LocalIgnite(hasPlugin, workers);
  }
}
