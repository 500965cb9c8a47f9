/**
 * The test that every kind of synopsis should pass: extend {@link
 * dev.rangefinder.contract.SynopsisKindContract}.
 */
@NullMarked
package dev.rangefinder.contract;

import org.jspecify.annotations.NullMarked;
