package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.contract.SynopsisKindContract;

class StHolesBaselineTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "stholes";
  }

  @Override
  protected Analyzer analyzer() {
    return super.analyzer().setting("training_queries", "400");
  }
}
