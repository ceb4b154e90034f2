package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.AGES;
import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.estimation.internal.Records.FEW;
import static org.wardcast.numerics.Vectors.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.view.AbstractResult;

/** An estimate that collects its notes while it is made. */
abstract class Noted extends AbstractResult {
  final List<Note> notes = new ArrayList<>();

  @Override
  public List<Note> remarks() {
    return notes.stream().distinct().toList();
  }

  /**
   * Warns if a mean in days is clearly not the disease's, and under a third or over three times it.
   */
  final void noteUnusual(Estimate mean, Disease.Interval step, Disease disease) {
    double usual = disease.mean(step);
    if (!mean.covers(usual) && (mean.value() < usual / 3 || mean.value() > 3 * usual)) {
      notes.add(
          DISEASE.warning(
              "The records give a mean %s of %s days, far from the %s days that are usual for %s. Check the disease chosen, who is missing from the file, and whether dates were filled in.",
              step.label(), Text.number(mean.value(), 2), Text.number(usual, 2), disease.name()));
    }
  }

  /** Notes the age groups that have few records, if there are any. */
  final void noteFew(String name, AgeGroups groups, double[] records) {
    var few = IntStream.range(0, records.length).filter(a -> records[a] < FEW);
    List<String> labels = few.mapToObj(groups.labels()::get).toList();
    if (labels.size() == records.length) {
      notes.add(
          HOSPITAL.warning(
              "The %s rests on only %.0f finished records, so it is rough.", name, sum(records)));
    } else if (!labels.isEmpty()) {
      notes.add(
          AGES.assumption(
              "Ages %s have fewer than %d records for the %s, which there leans on the neighbouring ages.",
              String.join(", ", labels), FEW, name));
    }
  }
}
