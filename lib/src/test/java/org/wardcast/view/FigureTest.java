package org.wardcast.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.ReportingTriangle.Cell;
import org.wardcast.data.Csv;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import tech.tablesaw.api.StringColumn;

class FigureTest {
  private static final LocalDate START = LocalDate.parse("2025-01-01");
  private static final DailySeries COUNTS =
      new DailySeries("count", START, new double[] {3, 1, 4, 1, 5});
  private static final Figure BLANK = Figure.overTime("Beds", "beds");

  @TempDir Path folder;

  private static Figure heatMap(String title, double value) {
    return Figure.heatMap(title, "x", "y", List.of("all"), new double[][] {{value}});
  }

  private static BufferedImage image(Figure figure) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(figure.png()));
  }

  @Test
  void aChartIsSavedAsWhatItsNameSays() throws Exception {
    for (Figure figure :
        List.of(Figure.of(COUNTS).withTitle("Patiënten <&>"), heatMap("ë <&>", 1))) {
      assertThat(ImageIO.read(figure.write(folder + "/a.PNG").toFile())).isNotNull();
      var parser = DocumentBuilderFactory.newInstance();
      parser.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      var svg = parser.newDocumentBuilder().parse(figure.write(folder + "/a.svg").toFile());
      assertThat(svg.getDocumentElement().getTagName()).isEqualTo("svg");
      assertThat(svg.getElementsByTagName("rect").getLength()).isPositive();
      assertThat(svg.getElementsByTagName("image").getLength()).isZero();
      assertThatThrownBy(() -> figure.write(folder + "/a.pdf"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(".svg");
    }
    assertThat(folder.resolve("a.pdf")).doesNotExist();
    assertThat(Html.of(folder.resolve("a.PNG")).orElseThrow()).startsWith("<img");
    assertThat(Html.of(folder.resolve("absent.png"))).isEmpty();
  }

  @Test
  void aBandAboveTheCeilingIsCutWhereItCrossesAndSaysHowHighItGoes() {
    var chart =
        Figure.xy("cut", "x", "y")
            .band("band", new double[] {0, 10}, new double[] {0, 0}, new double[] {0, 400})
            .withCeiling(100)
            .toXChart();
    assertThat(chart.getSeriesMap().values().iterator().next().getXData()).contains(2.5);
    assertThat(((Ticks) chart).caption).endsWith("400");
  }

  @Test
  void aTableIsSavedAsWhatItsNameSays() throws IOException {
    var table = COUNTS.table();
    Path file = Csv.write(table, folder + "/a.xlsx");
    assertThat(Files.readAllBytes(file)).startsWith('P', 'K');
    assertThat(Reading.of(file).series()).isEqualTo(COUNTS);
    table.addColumns(StringColumn.create("remark", "=1+1", "", "", "", ""));
    try (var book = new ReadableWorkbook(Csv.write(table, file).toFile())) {
      assertThat(book.getFirstSheet().read().get(1).getCell(2).getType())
          .isEqualTo(CellType.STRING);
    }
    assertThatThrownBy(() -> Csv.write(table, folder + "/a.json")).hasMessageContaining(".xlsx");
  }

  @Test
  void aChartCanBeLimitedToDatesAndHandedOver() {
    Figure figure = Figure.of(COUNTS).mark("analysis date", START).level("capacity", 4);
    var chart = figure.between("2025-01-02", "2025-01-04").withLabels("day", "beds").toXChart();
    assertThat(chart.getSeriesMap().get("count").getYData()).containsExactly(1, 4, 1);
    assertThat(chart.getSeriesMap()).containsKey("capacity").doesNotContainKey("analysis date");
    assertThat(chart.getYAxisTitle()).isEqualTo("beds");
    assertThatThrownBy(() -> figure.between("2024-01-01", "2024-02-01"))
        .hasMessageContaining("no dates");
  }

  @Test
  void aChartHandsOverTheNumbersThatItDraws() {
    double[] x = {1, 2};
    var band = Figure.xy("", "", "").band("b", x, new double[] {3, 4}, new double[] {5, 6}).table();
    assertThat(band.doubleColumn("to").asDoubleArray()).containsExactly(5, 6);
    var line = Figure.of(COUNTS).level("capacity", 4).table();
    assertThat(line.doubleColumn("value").asDoubleArray()).isEqualTo(COUNTS.values());
    assertThat(line.dateColumn("date").get(0)).isEqualTo(START);
    var cells =
        Figure.heatMap("", "", "", List.of("a", "b"), new double[][] {{1, 2}, {3, 4}}).table();
    assertThat(cells.row(1).getString("x") + cells.row(1).getString("y")).isEqualTo("ab");
    assertThat(cells.row(1).getDouble("value")).isEqualTo(2);
    assertThatThrownBy(() -> BLANK.line("mine", x, new double[3])).hasMessageContaining("as many");
  }

  @Test
  void aWeeklyTriangleShowsItselfWithDelaysInWeeks() {
    var cells =
        List.of(new Cell(START, START.plusDays(3), 5), new Cell(START, START.plusDays(10), 8));
    var triangle = ReportingTriangle.ofTotals("count", cells).weekly();
    assertThat(triangle.table().row(0).getDouble("delay_0")).isEqualTo(5);
    assertThat(triangle.table().row(0).getDouble("delay_1")).isEqualTo(8);
    assertThat(Html.of(triangle).orElseThrow()).contains("<img", "delay_1");
  }

  @Test
  void seasonsLieOverEachOtherWithTheirWavesWholeInEitherHemisphere() {
    for (int peakMonth : new int[] {1, 7}) {
      LocalDate peak = LocalDate.of(2025, peakMonth, 15);
      var wave =
          DailySeries.of(
              "count",
              peak.minusMonths(27),
              peak.plusMonths(1),
              day -> 1 + Math.cos(2 * Math.PI * Dates.between(peak, day) / 365.25));
      var lines = Figure.bySeason(Observations.of(wave)).toXChart().getSeriesMap().values();
      assertThat(lines).hasSize(3);
      for (var line : lines) {
        int top = Vectors.highest(line.getYData().length, i -> line.getYData()[i]);
        assertThat(line.getXData()[top]).isCloseTo((double) peak.toEpochDay(), within(1.0));
      }
    }
    assertThatThrownBy(() -> Figure.bySeason(Observations.of(COUNTS)))
        .hasMessageContaining("over a year");
  }

  @Test
  void overlaidChartsKeepTheirLayersApart() {
    Figure one = BLANK.line("median", COUNTS);
    var series = one.withTitle("North").and(one.withTitle("South")).toXChart().getSeriesMap();
    assertThat(series).containsOnlyKeys("North: median", "South: median");
    assertThatThrownBy(() -> one.and(heatMap("m", 1))).isInstanceOf(InputException.class);
  }

  @Test
  void aMeaningKeepsItsColourAndNoTwoShareOne() {
    var alone = Colours.of(BLANK.line("ICU", COUNTS));
    Figure full =
        BLANK.line("mine", COUNTS).line("yours", COUNTS).line("ward", COUNTS).line("ICU", COUNTS);
    var among = Colours.of(full.level("capacity", 4).mark("analysis date", START));
    assertThat(among.get("ICU")).isEqualTo(alone.get("ICU"));
    assertThat(among.values()).hasSize(6).doesNotHaveDuplicates();
  }

  @Test
  void heatMapsThatAreComparedShareAScale() throws IOException {
    BufferedImage both = image(heatMap("low", 1).and(heatMap("high", 4)));
    int low = both.getRGB(150, 100);
    assertThat(low).isNotEqualTo(both.getRGB(both.getWidth() / 2 + 150, 100));
    assertThat(low).isEqualTo(image(heatMap("low", 1).withCeiling(4)).getRGB(150, 100));
  }

  @Test
  void aSeriesShowsAsWordsAPictureAndATable() {
    List<Shown> parts = Shown.of(COUNTS);
    assertThat(parts.get(0).text()).contains("5 days");
    assertThat(parts.get(1).png()).isNotEmpty();
    assertThat(parts.get(2).html()).contains("<table>");
    assertThat(Shown.of(new double[] {0.5, 1200}).get(0).text()).isEqualTo("{0.5; 1,200}");
  }
}
