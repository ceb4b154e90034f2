package org.wardcast.nowcast;

import java.util.List;
import org.wardcast.core.Delay;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;

/** How the counts of a triangle come in: {@link Reporting} for days, or {@link WeeklyRevisions}. */
interface ReportingModel {
  /** The counts as reported so far, after the last period that no report holds. */
  Observations latest();

  /** The same with the share of each that is in, and with draws of the final counts. */
  Completion complete(Rng rng);

  /** The delay as it is now. */
  Delay typical();

  /** The shares in the last report: that of the day d days before it is the cumulative at d. */
  Delay inLastReport();

  /** Whether reports after the maximum delay are known to add more. */
  boolean cutShort();

  /** How the reports were used, and what is odd in them. */
  List<Note> remarks();
}
