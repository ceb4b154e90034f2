package org.wardcast.environment;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.wardcast.core.Delay;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Checks what the notebooks need, and gives the cause and the fix of what is wrong. */
@Command(name = "doctor", description = "Check Java, Jupyter, the kernel and fonts.")
@SuppressWarnings("NullAway.Init") // picocli fills the field
final class DoctorCommand implements Callable<Integer> {
  private static final String SET_UP = "Run: wardcast notebooks";

  /** What was found, and what to do; nothing if all is well. */
  record Finding(String subject, String fact, String fix) {
    boolean isFine() {
      return fix.isEmpty();
    }
  }

  @Spec CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Machine machine = Machine.current();
    List<Finding> findings =
        List.of(
            new Finding("Java", Runtime.version() + " in " + System.getProperty("java.home"), ""),
            jshell(),
            fonts(),
            jupyter("Jupyter", Jupyter.SERVER, machine, SET_UP),
            jupyter("nbconvert", Jupyter.RUNNER, machine, SET_UP + " --run --out DIR"),
            kernel(KernelSpec.under(machine.jupyterData())));
    PrintWriter out = spec.commandLine().getOut();
    for (Finding finding : findings) {
      out.println(
          Text.format(
              "%-8s%-11s%s", finding.isFine() ? "ok" : "PROBLEM", finding.subject, finding.fact));
      if (!finding.isFine()) {
        out.println(Text.format("%-8s%-11s%s", "", "fix:", finding.fix));
      }
    }
    return findings.stream().allMatch(Finding::isFine) ? 0 : 1;
  }

  /** Refuses now what would otherwise show only as a dead kernel or a missing chart. */
  static void requireUsableJava() {
    for (Finding finding : List.of(jshell(), fonts())) {
      if (!finding.isFine()) {
        throw new InputException(finding.fact + " " + finding.fix);
      }
    }
  }

  private static Finding jshell() {
    return ModuleLayer.boot().findModule("jdk.jshell").isPresent()
        ? new Finding("JShell", "present", "")
        : new Finding(
            "JShell",
            "This Java is a runtime without JShell, which runs the notebooks' cells.",
            Start.GET_A_JDK);
  }

  private static Finding fonts() {
    return canDraw()
        ? new Finding("Fonts", "a test chart was drawn", "")
        : new Finding(
            "Fonts",
            "Java finds no fonts, or no library to draw them, so it cannot draw charts.",
            "On Debian and Ubuntu: sudo apt-get install fontconfig fonts-dejavu-core libharfbuzz0b. Elsewhere install fontconfig and any font.");
  }

  static boolean canDraw() {
    try {
      return Figure.of("Test", Delay.weibull(2, 3, 10)).png().length > 0;
    } catch (RuntimeException | LinkageError | InternalError e) {
      return false; // which of these depends on the Java and on what is missing
    }
  }

  static Finding jupyter(String subject, List<String> names, Machine machine, String fix)
      throws InterruptedException {
    return Jupyter.find(names, machine)
        .map(found -> new Finding(subject, found.version() + " at " + found.program(), ""))
        .orElse(
            new Finding(
                subject,
                "No working " + String.join(" or ", names) + " is on the PATH.",
                fix + " (it installs Jupyter)"));
  }

  static Finding kernel(KernelSpec own) {
    // A class server has one kernel for all users.
    var shared = KernelSpec.under(Path.of("/usr/local/share/jupyter"));
    KernelSpec kernel = !own.isRegistered() && shared.isRegistered() ? shared : own;
    if (!kernel.isRegistered()) {
      return new Finding("Kernel", "It is not registered in " + kernel.folder() + ".", SET_UP);
    }
    try {
      for (Path needed : kernel.needs()) {
        if (!Files.exists(needed) && !Files.exists(Path.of(needed + ".exe"))) {
          return new Finding("Kernel", "It starts from " + needed + ", which is gone.", SET_UP);
        }
      }
      return new Finding("Kernel", KernelSpec.TITLE + " in " + kernel.folder(), "");
    } catch (IOException e) {
      return new Finding(
          "Kernel", "The kernel.json in " + kernel.folder() + " is damaged.", SET_UP);
    }
  }
}
