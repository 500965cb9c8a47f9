package dev.rangefinder.internal.kind.euler;

import dev.rangefinder.contract.Law;
import dev.rangefinder.contract.SynopsisKindContract;
import java.util.Set;

class EulerBaselineTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "euler";
  }

  @Override
  protected Set<Law> waivedLaws() {
    return Set.of(Law.HALVES_ADD_UP);
  }
}
