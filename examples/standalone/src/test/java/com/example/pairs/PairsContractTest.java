package com.example.pairs;

import dev.rangefinder.contract.SynopsisKindContract;

class PairsContractTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "pairs";
  }
}
