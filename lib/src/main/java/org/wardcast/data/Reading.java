package org.wardcast.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Ages;
import org.wardcast.data.internal.BadRows;
import org.wardcast.data.internal.Checks;
import org.wardcast.data.internal.Columns;
import org.wardcast.data.internal.Counts;
import org.wardcast.data.internal.Folder;
import org.wardcast.data.internal.Frame;
import org.wardcast.data.internal.Overview;
import org.wardcast.data.internal.Parser;
import org.wardcast.data.internal.Rates;
import org.wardcast.data.internal.Reports;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.TidyTable;
import org.wardcast.data.internal.Totals;
import org.wardcast.data.internal.decoding.Source;
import org.wardcast.data.internal.decoding.Structured;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * A table that has been read: recognised by its columns, typed, tidied and checked, with an account
 * of what was done. CSV, TSV, JSON (all also as gzip) and xlsx are told apart by their content.
 */
public final class Reading extends AbstractResult {
  private final String layout;
  private final String checksum;
  private final Frame frame;
  private final Account account;
  private volatile @Nullable List<Note> remarks;

  private Reading(String layout, String checksum, Frame frame, Account account) {
    this.layout = layout;
    this.checksum = checksum;
    this.frame = frame;
    this.account = account;
  }

  /** Reads a file or a folder of files, with {@link ReadingOptions} such as "gaps=zero". */
  public static Reading of(String path, String... options) {
    return of(Source.path(path), ReadingOptions.of(options));
  }

  /** Reads a file or a folder of files, with {@link ReadingOptions} such as "gaps=zero". */
  public static Reading of(Path path, String... options) {
    return of(path, ReadingOptions.of(options));
  }

  /** Reads a file or a folder of files. */
  public static Reading of(Path path, ReadingOptions options) {
    return read(List.of(path), null, options);
  }

  /** Reads several files of one layout as one table. */
  public static Reading of(List<String> paths, String... options) {
    return of(paths.stream().map(Source::path).toList(), ReadingOptions.of(options));
  }

  /** Reads several files of one layout as one table. */
  public static Reading of(List<Path> paths, ReadingOptions options) {
    return read(paths, null, options);
  }

  /** Reads a file that must have a certain layout. */
  public static Reading of(String path, Layout layout) {
    return of(Source.path(path), layout);
  }

  /** Reads a file that must have a certain layout. */
  public static Reading of(Path path, Layout layout) {
    return of(path, layout, ReadingOptions.NONE);
  }

  /** Reads a file that must have a certain layout. */
  public static Reading of(Path path, Layout layout, ReadingOptions options) {
    return read(List.of(path), layout, options);
  }

  /** Reads a table that is already in memory, with the same checks as a file. */
  public static Reading of(Table table, String... options) {
    return read(table, null, ReadingOptions.of(options));
  }

  /**
   * Reads a series, whose values are each day's own however steadily they rise.
   *
   * @hidden
   */
  public static Reading of(DailySeries series) {
    return of(Tables.of(series), "counts=new");
  }

  /** Reads a table in memory that must have a certain layout. */
  public static Reading of(Table table, Layout layout) {
    return read(table, layout, ReadingOptions.NONE);
  }

  private static Reading read(Table table, @Nullable Layout layout, ReadingOptions options) {
    String name = table.name() == null || table.name().isBlank() ? "table" : table.name();
    var account = new Account(name, options.settings());
    try {
      var parser = new Parser(name, layout == null ? null : layout.schema, account);
      return finish(parser.parse(Structured.table(table)), Csv.text(table), List.of(), account);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Reading read(List<Path> paths, @Nullable Layout layout, ReadingOptions options) {
    List<Path> files = paths.stream().flatMap(path -> Source.files(path).stream()).toList();
    if (files.isEmpty()) {
      throw new InputException("No file was given. Name at least one.");
    }
    String source = paths.stream().map(Source::name).collect(Collectors.joining(" + "));
    var account = Rates.beside(files.get(0), new Account(source, options.settings()));
    Schema asked = layout == null ? null : layout.schema;
    var parts = files.stream().map(file -> Source.read(file, asked, account)).toList();
    var whole = parts.size() == 1 ? parts.get(0) : Folder.join(files, parts, account);
    return finish(whole, "", files, account);
  }

  private static Reading finish(
      Parser.Parsed read, String text, List<Path> files, Account account) {
    Frame tidy = Checks.tidy(read.layout(), read.frame(), account);
    return new Reading(read.layout().name(), Source.checksum(text, files), tidy, account);
  }

  private Counts counts(String column) {
    Frame rows = holding(column);
    return new Counts(rows, named(column), account.copy());
  }

  /** The rows that hold a column of the file, which may be that of one age group. */
  private Frame holding(String column) {
    return TidyTable.ageOf(frame, column)
        .map(band -> frame.part(frame.rows(row -> row.text("age_group").equals(band))))
        .orElse(frame);
  }

  private String named(String column) {
    return TidyTable.ageOf(frame, column).isPresent()
        ? mainColumn()
        : Columns.named(frame, column, account);
  }

  /** The same reading with more in its account. */
  Reading withNotes(List<Note> more) {
    Account longer = account.copy();
    longer.notes().addAll(more);
    return new Reading(layout, checksum, frame, longer);
  }

  /**
   * The records that a check does not refuse. The others are all listed, and left out only with the
   * option bad_rows=skip.
   *
   * @hidden
   */
  public Reading passing(Consumer<TableRow> check) {
    Account longer = account.copy();
    return new Reading(layout, checksum, BadRows.checked(frame, check, longer), longer);
  }

  /** The name of the layout that was recognised, such as "RIVM ICU admissions". */
  public String layout() {
    return layout;
  }

  /** The name of the file, folder or table. */
  public String source() {
    return account.source();
  }

  /** The SHA-256 of the file's bytes, in hexadecimal; of several files, of one after the other. */
  public String checksum() {
    return checksum;
  }

  /** The names of the tidy table's columns. */
  public List<String> columns() {
    return TidyTable.of(frame.part(List.of())).names();
  }

  /** Whether the tidy table has a column of this name or meaning, such as icu_admissions. */
  public boolean has(String column) {
    return frame.has(column) || columns().contains(column);
  }

  /**
   * The heading that a column of the tidy table has in the file.
   *
   * @hidden
   */
  public String heading(String column) {
    return (frame.has(column) ? frame : TidyTable.of(frame)).column(column).heading();
  }

  /** The rows of the tidy table. */
  public List<TableRow> rows() {
    return TidyTable.of(frame).rows();
  }

  /** The different values in a column, such as the regions, in alphabetical order. */
  public List<String> values(String column) {
    return (frame.has(column)
            ? Totals.split(frame, "region", "age_group", "sex")
            : TidyTable.of(frame))
        .distinct(column);
  }

  /** Only the rows with this value in a column, such as one region. */
  public Reading where(String column, String value) {
    // What was said of adding up the regions does not hold for one of them.
    Account narrower = column.equals("region") ? account.without(Topic.REGIONS) : account.copy();
    return new Reading(layout, checksum, Checks.only(frame, column, value, narrower), narrower);
  }

  /** What was known on a date: the reports up to it or, without reports, the counts up to it. */
  public Reading asOf(LocalDate date) {
    Account then = account.with("as_of", date.toString());
    return new Reading(layout, checksum, Checks.between(frame, then), then);
  }

  /**
   * The region that is the total of all others; {@link #where} gives its rows.
   *
   * @hidden
   */
  public Optional<String> totalRegion() {
    return Optional.of(frame.top).filter(name -> !name.isEmpty());
  }

  /**
   * The persons in each region, if the option population was given.
   *
   * @hidden
   */
  public Map<String, Double> populations() {
    return Rates.byRegion(account);
  }

  /**
   * The persons in some age groups, if the option population gives them.
   *
   * @hidden
   */
  public Map<String, Double> populations(List<String> ageGroups) {
    return Rates.byAge(ageGroups, account);
  }

  /** The sum of a column; where the file has totals beside their parts, that of the totals. */
  public double total(String column) {
    return Totals.split(holding(column)).total(named(column));
  }

  /**
   * The column that is meant when none is named.
   *
   * @hidden
   */
  public String mainColumn() {
    return Columns.main(frame, account);
  }

  /**
   * Whether the option count_column names another column than this one.
   *
   * @hidden
   */
  public boolean passesOver(String column) {
    return Columns.chosen(frame, account).filter(chosen -> !chosen.equals(column)).isPresent();
  }

  /** The daily or weekly counts of the only or main column, added up over regions and ages. */
  public Observations observations() {
    return observations(mainColumn());
  }

  /** The daily or weekly counts of a target. */
  public Observations observations(Target target) {
    return observations(column(target)).withName(target.key());
  }

  /** The daily or weekly counts in a column; of vintages, the latest. */
  public Observations observations(String column) {
    return counts(column).observations();
  }

  /** The counts of each region, in alphabetical order, without regions that are totals. */
  public Map<String, Observations> observationsByRegion(String column) {
    return counts(column).by("region", Counts::observations);
  }

  /** The counts of each age group, from young to old. */
  public Map<String, Observations> observationsByAge(String column) {
    return counts(column).by("age_group", Counts::observations);
  }

  /**
   * The days in a period of the main counts: 1 or 7.
   *
   * @hidden
   */
  public int periodDays() {
    return frame.weekly || frame.has("week_start") ? 7 : observations().periodDays();
  }

  /** The daily series: the table's only or main one, added up over regions and ages. */
  public DailySeries series() {
    return series(mainColumn());
  }

  /** The daily series of a target. A lone column such as "count" is taken to be that target. */
  public DailySeries series(Target target) {
    return series(column(target)).withName(target.key());
  }

  /**
   * The column of the tidy table that {@link #series(Target)} takes.
   *
   * @hidden
   */
  public String column(Target target) {
    return Columns.of(frame, target, account);
  }

  /** The daily series in a column, added up over regions and ages; of vintages, the latest. */
  public DailySeries series(String column) {
    DailySeries series = counts(column).daily();
    return columns().contains(column) ? series.withName(column) : series;
  }

  /** The main daily series of each region. */
  public Map<String, DailySeries> byRegion() {
    return byRegion(mainColumn());
  }

  /** The daily series in a column for each region, in alphabetical order. */
  public Map<String, DailySeries> byRegion(String column) {
    return counts(column).by("region", Counts::daily);
  }

  /** A column by age group. Counts are added up over dates, leaving out unknown ages. */
  public ByAge byAge(String column) {
    return Ages.of(Totals.split(frame, "age_group"), named(column), null, account);
  }

  /** Counts added up into wider age groups. */
  public ByAge byAge(String column, AgeGroups groups) {
    return Ages.of(Totals.split(frame, "age_group"), named(column), groups, account);
  }

  /** A daily series for each age group. */
  public AgeSeries seriesByAge(String column) {
    return counts(column).dailyByAge();
  }

  /** Persons by age, in the file's own bands. */
  public ByAge population() {
    return byAge("population");
  }

  /** Persons by age, added up into wider groups. */
  public ByAge population(AgeGroups groups) {
    return byAge("population", groups);
  }

  /** Persons by age in one year of a table that has several. */
  public ByAge population(int year, AgeGroups groups) {
    return where("year", String.valueOf(year)).population(groups);
  }

  /** Whether this is a line list, or holds several reports on the same dates. */
  public boolean hasTriangle() {
    return Reports.revised(frame);
  }

  /** The reporting triangle of the main counts. */
  public ReportingTriangle triangle() {
    return triangle(mainColumn());
  }

  /** The reporting triangle of a column, added up over regions and ages. */
  public ReportingTriangle triangle(String column) {
    return counts(column).triangle();
  }

  /**
   * The reporting triangle of each region.
   *
   * @hidden
   */
  public Map<String, ReportingTriangle> trianglesByRegion(String column) {
    return counts(column).by("region", Counts::triangle);
  }

  /**
   * The dates that have a report, from first to last; none if the table has no report dates.
   *
   * @hidden
   */
  public List<LocalDate> reportDates() {
    return List.copyOf(frame.dates("report_date"));
  }

  @Override
  public String summary() {
    return Text.format(
        "%s, read as %s: %s", source(), layout, Overview.words(frame, account.copy()));
  }

  /** The tidy table; changing it does not change this reading. */
  @Override
  public Table table() {
    return TidyTable.table(frame, source());
  }

  @Override
  public Figure chart() {
    return Overview.chart(frame, account.copy());
  }

  /** The account: what was renamed, left out or changed, and what needs attention. */
  @Override
  public List<Note> remarks() {
    List<Note> notes = remarks;
    if (notes == null) {
      notes = Checks.describe(frame, account.copy());
      remarks = notes;
    }
    return notes;
  }

  /** Those of the notes that cast doubt on any result made from this table. */
  @Override
  public List<String> warnings() {
    return remarks().stream().filter(Note::isWarning).map(Note::toString).distinct().toList();
  }
}
