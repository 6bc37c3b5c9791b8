package org.tenfour.settings;

import java.util.function.Function;

/**
 * One key.
 *
 * @param fallback the default as an operator would write it; empty when there is none
 * @param parser throws IllegalArgumentException with what was expected
 */
public record Setting<T>(String key, String fallback, Function<String, T> parser) {}
