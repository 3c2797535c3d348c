package org.deepopf.stream.internal.events;

import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;

/** The two events that answer a snapshot. */
public record Answer(Dispatch dispatch, FeasibilityAudit audit) {}
