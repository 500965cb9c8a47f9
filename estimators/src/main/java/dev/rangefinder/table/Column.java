package dev.rangefinder.table;

import java.io.Serializable;

/**
 * A column of a table.
 *
 * @param name its name, as the table spells it
 * @param type the family of its values
 */
public record Column(String name, ColumnType type) implements Serializable {}
