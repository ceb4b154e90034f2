package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A learner's first quarter of an hour, in Chromium and Debian's Jupyter Notebook. */
class BrowserIT {
  private static final String READ =
      "var analysis = Analysis.read(\"../data-samples/analysis.yaml\")";
  private static final String IDLE =
      "Jupyter.notebook.get_cells().every(c => c.input_prompt_number != '*')";

  @TempDir static Path temporary;
  private static Installed installed;
  private static Served served;
  private static Browser browser;

  @BeforeAll
  static void openTheFirstLessonAndRunAll() throws Exception {
    installed = Installed.in(temporary);
    browser = new Browser(temporary);
    served = Served.start(installed, "/usr/bin");
    browser.open(served.address());
    Installed.need(
        browser.value("!!document.querySelector('#notebook_panel')").asBoolean(),
        "Jupyter Notebook 6");
    browser.awaitTrue(
        "window.Jupyter?.notebook?._fully_loaded && !!Jupyter.notebook.kernel?.info_reply.language_info");
    assertThat(browser.value("document.title").asText()).startsWith("01-start-here");
    browser.value("document.querySelector('.output_area img').scrollIntoView({block: 'center'})");
    browser.screenshot("lesson-as-opened");
    assertThat(browser.value("$('.output_png img').length").asInt())
        .as("charts before running")
        .isPositive();
    browser.value("Jupyter.notebook.clear_all_output()");
    browser.click("#celllink");
    browser.click("#run_all_cells a");
    browser.awaitTrue(IDLE);
    assertThat(browser.value("$('.output_error, .output_stderr').text()").asText()).isEmpty();
  }

  @AfterAll
  static void endingWardcastEndsJupyterAndTheKernel() throws Exception {
    if (browser != null) {
      browser.close();
    }
    if (served != null) {
      served.stop();
    }
  }

  private static int charts() throws Exception {
    return browser
        .value(
            "$('.output_area img').filter((i, img) => img.naturalWidth > 300 && img.alt.length > 10).length")
        .asInt();
  }

  private static int newCell() throws Exception {
    return browser
        .value("Jupyter.notebook.insert_cell_at_bottom('code') && Jupyter.notebook.ncells() - 1")
        .asInt();
  }

  private static String cell(int index) {
    return "Jupyter.notebook.get_cell(" + index + ")";
  }

  private static String output(int index) {
    return cell(index) + ".element.find('.output_subarea').text()";
  }

  private static void start(int index, String code) throws Exception {
    browser.value(
        "[%1$s.code_mirror.setOption('autoCloseBrackets', false), %1$s.focus_editor()] && 0"
            .formatted(cell(index)));
    browser.press(Browser.CONTROL + "a" + Browser.RELEASE + code + Browser.CONTROL + Browser.ENTER);
  }

  private static String run(int index, String code) throws Exception {
    start(index, code);
    browser.awaitTrue(IDLE + " && " + output(index) + " != ''");
    return browser.value(output(index)).asText().strip();
  }

  @Test
  void runningAllShowsTablesAndChartsThatFitALaptopAndAPhone() throws Exception {
    assertThat(browser.value("$('.output_area table').length").asInt()).isPositive();
    assertThat(charts()).isPositive();
    for (int width : new int[] {390, 1366}) {
      browser.resize(width);
      browser.value("$('.output_area img')[0].scrollIntoView({block: 'center'})");
      browser.screenshot("lesson-" + width);
      assertThat(
              browser
                  .value(
                      "Math.max(...$('.output_area img').map((i, img) => img.getBoundingClientRect().right))")
                  .asInt())
          .isLessThanOrEqualTo(width);
    }
  }

  @Test
  void changingAParameterAndRunningAgainChangesTheAnswerAndTheChart() throws Exception {
    int index = newCell();
    String picture = cell(index) + ".element.find('img').attr('src')";
    String words = run(index, "Delay.weibull(2, 3, 30)");
    String chart = browser.value(picture).asText();
    assertThat(words).contains("2.66");
    assertThat(run(index, "Delay.weibull(2, 6, 30)")).contains("5.32");
    assertThat(browser.value(picture).asText()).startsWith("data:image/png").isNotEqualTo(chart);
  }

  @Test
  void theStopButtonEndsTheWorkAndTheNextCellRuns() throws Exception {
    int index = newCell();
    start(index, "Work.map(\"Counting\", 1000000, i -> new Random(i).doubles(5000000).sum())");
    browser.awaitTrue(output(index) + ".includes('of 1,000,000')");
    browser.screenshot("progress");
    browser.click("button[data-jupyter-action='jupyter-notebook:interrupt-kernel']");
    browser.awaitTrue(IDLE + " && " + output(index) + ".includes('top')");
    assertThat(browser.value(output(index)).asText().strip()).isEqualTo("Stopped.");
    ProcessHandle kernel =
        served
            .wardcast()
            .descendants()
            .filter(process -> process.info().command().orElse("").endsWith("java"))
            .findFirst()
            .orElseThrow();
    Browser.await(
        "the kernel to fall idle",
        () -> {
          Duration before = kernel.info().totalCpuDuration().orElseThrow();
          Thread.sleep(1000);
          return kernel.info().totalCpuDuration().orElseThrow().minus(before).toMillis() < 50;
        });
    assertThat(run(newCell(), "6 * 7")).isEqualTo("42");
    browser.screenshot("stopped");
  }

  @Test
  void theSliderOfASweepShowsTheNextValue() throws Exception {
    run(newCell(), Browser.SWEEP);
    assertThat(browser.slide()).contains("R0 = 3").doesNotContain("R0 = 2");
    browser.screenshot("slider");
  }

  @Test
  void aWrongFileNameGetsAReadableMessage() throws Exception {
    int index =
        browser
            .value(
                "Jupyter.notebook.get_cells().findIndex(c => c.get_text().startsWith('"
                    + READ
                    + "'))")
            .asInt();
    String message = run(index, READ.replace("analysis.yaml", "analysys.yaml"));
    browser.screenshot("wrong-file-name");
    assertThat(message).contains("analysys.yaml").doesNotContain("Exception", ".java:");
    assertThat(message.lines().count()).isLessThan(4);
  }

  @Test
  void shiftTabShowsTheSignatureAndItsJavadoc() throws Exception {
    browser.value(cell(newCell()) + ".focus_editor()");
    browser.press("Delay.weibull" + Browser.SHIFT + Browser.TAB);
    browser.awaitTrue("$('#tooltip').text().includes('Weibull with its scale in days')");
    browser.screenshot("shift-tab");
    browser.press(Browser.ESCAPE);
  }

  @Test
  void jupyterLetsNobodyInWithoutTheToken() throws Exception {
    var request =
        (HttpURLConnection) URI.create(served.server() + "/api/contents").toURL().openConnection();
    assertThat(request.getResponseCode()).isEqualTo(403);
  }
}
