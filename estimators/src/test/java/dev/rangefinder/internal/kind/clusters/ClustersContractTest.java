package dev.rangefinder.internal.kind.clusters;

import dev.rangefinder.contract.SynopsisKindContract;

class ClustersContractTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "clusters";
  }
}
