package dev.rangefinder.calcite.comparison;

/** A part of a FROM clause, and the values that it offers. */
record Relation(String sql, Scope scope) {}
