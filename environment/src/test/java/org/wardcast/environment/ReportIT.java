package org.wardcast.environment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The reports of the commands on the samples, made by the jar and opened in Chromium. */
class ReportIT {
  private static final int PHONE = 390;
  private static final int LAPTOP = 1366;

  @Test
  void aReportNeedsNoNetworkFitsAPhoneAndALaptopAndPrints(@TempDir Path temporary)
      throws Exception {
    var installed = Installed.in(temporary);
    Path course = installed.folder();
    assertThat(Programs.run(installed.wardcast("notebooks", ".", "--set-up-only")).succeeded())
        .isTrue();
    var browser = new Browser(temporary);
    try {
      for (List<String> command : WarmUp.commands(course)) {
        var outcome = Programs.run(installed.wardcast(command.toArray(String[]::new)));
        assertThat(outcome.succeeded()).as(outcome.output()).isTrue();
        assertThat(outcome.output()).doesNotContain("WARNING", "SLF4J");
        browser.open(course.resolve("out/report.html").toUri().toString());
        look(browser, "report-" + command.get(0));
      }
    } finally {
      browser.close();
    }
  }

  private static void look(Browser browser, String name) throws Exception {
    assertThat(
            browser
                .value(
                    "document.querySelectorAll('script, link[href], [src]:not([src^=data])').length")
                .asInt())
        .isZero();
    assertThat(browser.value("document.images.length").asInt()).isPositive();
    assertThat(
            browser
                .value("[...document.images].every(img => img.naturalWidth > 0 && img.alt)")
                .asBoolean())
        .isTrue();
    for (int width : new int[] {PHONE, LAPTOP}) {
      browser.resize(width);
      browser.screenshot(name + "-" + width);
      assertThat(browser.value("document.documentElement.scrollWidth").asInt())
          .as(name)
          .isLessThanOrEqualTo(width);
    }
    byte[] pdf = browser.pdf();
    Files.write(Path.of("target", "screenshots", name + ".pdf"), pdf);
    assertThat(new String(pdf, ISO_8859_1)).as("charts on paper").contains("/Subtype /Image");
  }
}
