package dev.rangefinder.engines;

import dev.rangefinder.engines.internal.local.LocalFlink;

/** The contract with two tasks. */
class FlinkContractTest extends EngineContract<LocalFlink> {
  @Override
  LocalFlink start(boolean hasPlugin) {
    return new LocalFlink(hasPlugin, 2);
  }

  @Override
  String cased(String name) {
    return name;
  }
}
