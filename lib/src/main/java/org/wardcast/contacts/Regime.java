package org.wardcast.contacts;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The contacts under one set of measures.
 *
 * @param mean the matrix that a fit uses
 * @param samples its uncertainty, for projections; may be empty
 */
public record Regime(String name, ContactMatrix mean, List<ContactMatrix> samples)
    implements Result {
  /** Checks that the samples have the age groups of the mean. */
  public Regime {
    samples = List.copyOf(samples);
    for (ContactMatrix sample : samples) {
      mean.population().groups().requireSame(sample.population().groups(), "a sample of " + name);
    }
  }

  /** A regime without uncertainty. */
  public static Regime of(String name, ContactMatrix contacts) {
    return new Regime(name, contacts, List.of());
  }

  /**
   * The regimes in a table, by name. Symmetric intensities (a column "rate") are used as they are.
   * Contacts per person are made reciprocal; each survey is a regime, with its setting "all" or
   * else the sum of its settings. A table without names gives one regime, pre_control.
   *
   * @param samples the same regimes by sample, for those that have any; or null
   * @param population persons, in the age bands of the table
   */
  public static Map<String, Regime> read(
      Reading means, @Nullable Reading samples, ByAge population) {
    Map<String, List<ContactMatrix>> central = new MatrixFile(means, population).regimes();
    if (means.has("sample") || (samples != null && !samples.has("sample"))) {
      throw new InputException(
          "Give first the table of mean contacts, and then the one with a column \"sample\".");
    }
    Map<String, List<ContactMatrix>> drawn =
        samples == null ? Map.of() : new MatrixFile(samples, population).regimes();
    for (String name : drawn.keySet()) {
      if (!central.containsKey(name)) {
        throw InputException.unknown("regime", name, central.keySet())
            .at(means.source() + " lacks the mean of some samples");
      }
    }
    var regimes = new LinkedHashMap<String, Regime>();
    central.forEach(
        (name, mean) ->
            regimes.put(name, new Regime(name, mean.get(0), drawn.getOrDefault(name, List.of()))));
    return Collections.unmodifiableMap(regimes);
  }

  /** The same in wider age groups, keeping totals. The population may be finer than the table. */
  public static Map<String, Regime> read(
      Reading means, @Nullable Reading samples, ByAge population, AgeGroups wider) {
    var regimes =
        new LinkedHashMap<>(read(means, samples, MatrixFile.inItsGroups(population, means)));
    List<Note> splits = MatrixFile.splits(population, means);
    regimes.replaceAll(
        (name, r) -> new Regime(name, r.mean.withMoreNotes(splits), r.samples).regroup(wider));
    return Collections.unmodifiableMap(regimes);
  }

  /**
   * The package of measures that this regime was made from, if any.
   *
   * @hidden
   */
  public Optional<Measures> measures() {
    return Optional.ofNullable(mean.origin).map(ContactMatrix.Origin::measures);
  }

  /**
   * With further measures: for each setting and age, the larger of the two reductions holds; more
   * contacts hold only where none were reduced. A regime that is only a matrix takes reductions in
   * the setting "all", of its own contacts.
   */
  public Regime plus(Measures extra) {
    ContactMatrix.Origin origin = mean.origin;
    if (origin == null && List.of("all").containsAll(extra.settings())) {
      var whole = new ContactsBySetting(List.of(new Regime("all", mean, samples)), remarks(), 1);
      origin = new ContactMatrix.Origin(whole, Measures.named(name));
    }
    return changed(origin, " plus ", extra, (own, settings) -> own.plus(extra, settings));
  }

  /** With the measures lifted in the settings and at the ages that a package names. */
  public Regime minus(Measures lifted) {
    return changed(mean.origin, " minus ", lifted, (own, settings) -> own.minus(lifted));
  }

  private Regime changed(
      ContactMatrix.@Nullable Origin origin,
      String word,
      Measures other,
      BiFunction<Measures, List<String>, Measures> change) {
    if (origin == null) {
      throw InputException.of(
          "The regime %s is one matrix, so its settings and measures are not known. Give contacts by setting and packages of measures, or add a reduction for the setting \"all\".",
          name);
    }
    ContactsBySetting contacts = origin.contacts();
    contacts.check(other);
    Measures measures = change.apply(origin.measures(), contacts.settings());
    Regime changed = contacts.under(measures.withName(name + word + other.name()));
    return changed.mean.equals(mean) ? this : changed;
  }

  /** The matrix of a draw, counted from 0; the mean if there are no samples. */
  public ContactMatrix sample(int draw) {
    return samples.isEmpty() ? mean : samples.get(draw % samples.size());
  }

  /** The same contacts in wider age groups, keeping totals. */
  Regime regroup(AgeGroups wider) {
    return new Regime(
        name, mean.regroup(wider), samples.stream().map(m -> m.regroup(wider)).toList());
  }

  /**
   * The same habits among other people; see {@link ContactMatrix#carriedTo}.
   *
   * @hidden
   */
  public Regime carriedTo(ByAge other) {
    return new Regime(
        name, mean.carriedTo(other), samples.stream().map(m -> m.carriedTo(other)).toList());
  }

  /** The daily contacts of the average person, with the interval of the samples. */
  public Estimate meanContacts() {
    return estimate(ContactMatrix::meanContacts);
  }

  Estimate estimate(ToDoubleFunction<ContactMatrix> quantity) {
    double value = quantity.applyAsDouble(mean);
    return samples.isEmpty()
        ? new Estimate(value, value, value)
        : Estimate.around(value, samples.stream().mapToDouble(quantity).toArray());
  }

  List<Estimate> contactsByAge() {
    return IntStream.range(0, mean.population().groups().size())
        .mapToObj(i -> estimate(m -> m.contactsByAge().get(i)))
        .toList();
  }

  @Override
  public String summary() {
    return Text.format(
        "Under %s, the average person's daily contacts number %s.",
        name,
        samples.isEmpty()
            ? Text.number(mean.meanContacts(), 3)
            : meanContacts() + ", over " + samples.size() + " matrices");
  }

  @Override
  public Table table() {
    var rows =
        Tables.named("Daily contacts per person", "age_group", "contacts", "lower95", "upper95");
    List<Estimate> byAge = contactsByAge();
    for (int i = 0; i < byAge.size(); i++) {
      rows.add(mean.population().groups().labels().get(i), byAge.get(i));
    }
    return rows.build();
  }

  @Override
  public Figure chart() {
    return mean.chart().withTitle("Daily contacts per person: " + name);
  }

  @Override
  public List<Note> remarks() {
    return mean.remarks();
  }

  @Override
  public String toString() {
    return summary();
  }
}
