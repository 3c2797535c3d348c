package org.deepopf.stream.internal.telemetry;

import org.deepopf.schemas.TelemetryReading;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;

/** A record of the readings' topic, with its reading or else the rejection of its bytes. */
record Arrival(Input input, @Nullable TelemetryReading reading, @Nullable Rejected rejection) {}
