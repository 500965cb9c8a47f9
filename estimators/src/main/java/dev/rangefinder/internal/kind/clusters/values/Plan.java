package dev.rangefinder.internal.kind.clusters.values;

import java.util.List;

/** What all the layouts of one sample start from. */
record Plan(Sample sample, Dependence dependence, List<Claim> claims, List<Cut> cuts) {}
