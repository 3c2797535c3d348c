package org.deepopf.engine;

import org.jspecify.annotations.Nullable;

/**
 * A unit's measured output, from which its set-point can be only one interval's ramp away. The
 * unit's maximum wins over its ramp, and its ramp over its minimum.
 *
 * @param generator the unit's row in the case
 * @param mw what it gives now
 * @param rampUpMwPerMin how fast it can rise, or null for the case's ramp
 * @param rampDownMwPerMin how fast it can fall, or null for the case's ramp
 */
public record GeneratorOutput(
    int generator, double mw, @Nullable Double rampUpMwPerMin, @Nullable Double rampDownMwPerMin) {}
