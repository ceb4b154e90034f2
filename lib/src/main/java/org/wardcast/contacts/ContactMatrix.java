package org.wardcast.contacts;

import java.util.Arrays;
import java.util.List;
import org.wardcast.core.ByAge;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * Daily contacts between age groups, held as the intensity c_ij = q_ij N / (N_i N_j), where q_ij
 * counts all contacts between groups i and j. Surveys publish m_ij = q_ij / N_i instead.
 */
public final class ContactMatrix implements Result {
  private final ByAge population;
  private final double[][] intensity;

  private ContactMatrix(ByAge population, double[][] intensity) {
    this.population = population;
    this.intensity = intensity;
  }

  /** From c_ij, which is symmetric and is not contacts per person. */
  public static ContactMatrix ofIntensity(ByAge population, double[][] intensity) {
    return new ContactMatrix(
        population, Arrays.stream(intensity).map(double[]::clone).toArray(double[][]::new));
  }

  /** The persons in each age group. */
  public ByAge population() {
    return population;
  }

  /** c_ij: a person's daily contacts with group j if everybody were in j. */
  public double intensity(int i, int j) {
    return intensity[i][j];
  }

  /** m_ij: the daily contacts of one person in group i with people in group j. */
  public double perPerson(int i, int j) {
    return intensity[i][j] * population.get(j) / population.total();
  }

  @Override
  public String summary() {
    return "Contacts between the age groups " + population.groups() + ".";
  }

  @Override
  public Table table() {
    var rows = Tables.named("Contacts", "age_group", "contact_age_group", "contacts_per_person");
    List<String> labels = population.groups().labels();
    for (int i = 0; i < labels.size(); i++) {
      for (int j = 0; j < labels.size(); j++) {
        rows.add(labels.get(i), labels.get(j), perPerson(i, j));
      }
    }
    return rows.build();
  }

  @Override
  public Figure chart() {
    double[][] m = new double[intensity.length][intensity.length];
    for (int i = 0; i < m.length; i++) {
      int row = i;
      Arrays.setAll(m[i], j -> perPerson(row, j));
    }
    return Figure.heatMap(
        "Daily contacts per person",
        "age of the person",
        "age of the contact",
        population.groups().labels(),
        m);
  }
}
