package org.deepopf.export.internal.evaluation;

import java.util.List;

/**
 * What an evaluation's scores do not show.
 *
 * @param rejectedRows how many rows of a file were left out
 * @param withoutOutages how many samples were checked against no outage
 * @param outagesChecked says how many outages the samples were checked against
 * @param workGain see {@link WorkGain}
 * @param caveats what the grid, the samples and their statuses leave open, in sentences
 */
public record Reservations(
    long rejectedRows,
    long withoutOutages,
    String outagesChecked,
    double workGain,
    List<String> caveats) {}
