package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The first lesson in JupyterLab, where {@code WARDCAST_LAB} names a folder that has it. */
class LabIT {
  /** No news, updates or extensions are looked up: a test reaches no outside address. */
  private static final String SETTINGS =
      """
      {"LabApp": {"expose_app_in_browser": true, "news_url": null, "extension_manager": "readonly",
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate"}}
      """;

  private static final String PANEL = "window.jupyterapp?.shell.currentWidget";
  private static final String OUTPUTS =
      "JSON.stringify(" + PANEL + ".model.toJSON().cells.map(c => c.outputs))";

  private static void choose(Browser browser, String command, String label) throws Exception {
    String listed =
        "[...jupyterapp.shell.widgets('menu'), ...jupyterapp.shell.widgets('top')].flatMap(bar => bar.menus ?? []).flatMap(menu => menu.items)";
    assertThat(
            browser
                .value(listed + ".filter(i => i.command == '" + command + "').map(i => i.label)")
                .toString())
        .contains(label);
    browser.value("void jupyterapp.commands.execute('" + command + "')");
  }

  @Test
  void theFirstLessonRunsFromTheMenusAndShiftTabAnswers(@TempDir Path temporary) throws Exception {
    String programs = System.getenv().getOrDefault("WARDCAST_LAB", "");
    if (programs.isEmpty()) {
      System.err.println("Skipped: a test needs JupyterLab, and pip could not install it");
      Assumptions.abort("JupyterLab");
    }
    Installed installed = Installed.in(temporary);
    Path settings = Files.createDirectories(installed.folder().resolve("jupyter"));
    Files.writeString(settings.resolve("jupyter_lab_config.json"), SETTINGS);
    Served served = Served.start(installed, programs);
    try (var browser = new Browser(temporary)) {
      browser.open(served.address());
      // Newer versions call the kernel's status unknown until a cell has run.
      browser.awaitTrue(
          PANEL + "?.sessionContext?.session?.kernel?.connectionStatus == 'connected'");
      assertThat(browser.value(PANEL + ".title.label").asText()).startsWith("01-start-here");
      browser.value("void jupyterapp.commands.execute('notebook:clear-all-cell-outputs')");
      choose(browser, "runmenu:run-all", "Run All Cells");
      browser.awaitTrue(
          OUTPUTS
              + ".split('image/png').length > 5 && "
              + PANEL
              + ".sessionContext.session.kernel.status == 'idle'");
      assertThat(browser.value(OUTPUTS).asText()).doesNotContain("\"output_type\":\"error\"");
      browser.awaitTrue(
          "[...document.querySelectorAll('.jp-OutputArea img')].some(img => img.naturalWidth > 300 && img.alt.startsWith('Chart'))");
      browser.screenshot("lab");
      assertThat(browser.value("jupyterapp.commands.label('notebook:run-all-above')").asText())
          .isEqualTo("Run All Above Selected Cell");

      browser.value("void jupyterapp.commands.execute('notebook:insert-cell-below')");
      browser.value("void jupyterapp.commands.execute('notebook:enter-edit-mode')");
      browser.awaitTrue("document.activeElement.classList.contains('cm-content')");
      browser.press("fit.project" + Browser.SHIFT + Browser.TAB);
      browser.awaitTrue(
          "document.querySelector('.jp-Tooltip')?.textContent.includes('Scenario...')");
      browser.screenshot("lab-shift-tab");

      browser.value(
          PANEL + ".content.activeCell.model.sharedModel.setSource('" + Browser.SWEEP + "')");
      browser.value("void jupyterapp.commands.execute('notebook:run-cell')");
      assertThat(browser.slide()).contains("R0 = 3").doesNotContain("R0 = 2");
      browser.screenshot("lab-slider");
    } finally {
      served.stop();
    }
  }
}
