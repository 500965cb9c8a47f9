package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.contract.SynopsisKindContract;
import java.util.Map;

class StHolesBaselineTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "stholes";
  }

  @Override
  protected Map<String, String> settings() {
    return Map.of("training_queries", "400");
  }
}
