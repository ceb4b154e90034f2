package org.wardcast.environment;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.wardcast.core.InputException;

/** One of Jupyter's programs: the user's own, else Debian's, else a private installation. */
record Jupyter(Path program, String version) {
  /** The programs that can open notebooks, and the one that can run them unattended. */
  static final List<String> SERVER = List.of("jupyter-lab", "jupyter-notebook");

  static final List<String> RUNNER = List.of("jupyter-nbconvert");

  /** The first of these programs that starts. Version managers leave stubs that do not. */
  static Optional<Jupyter> find(List<String> names, Machine machine) throws InterruptedException {
    var folders = new ArrayList<>(machine.path());
    folders.add(machine.privatePrograms());
    for (Path folder : folders) {
      for (String name : names) {
        for (Path program : machine.programs(name, List.of(folder))) {
          var outcome = Programs.run(program.toString(), "--version");
          if (outcome.succeeded()) {
            return Optional.of(
                new Jupyter(program, outcome.output().lines().reduce("", (a, last) -> last)));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Finds the program, installing it if need be and saying so. */
  static Jupyter require(List<String> names, Machine machine, PrintWriter out)
      throws InterruptedException {
    Optional<Jupyter> found = find(names, machine);
    if (found.isEmpty() && machine.isRoot()) {
      installFromDebian(machine, out);
      found = find(names, machine);
    }
    if (found.isPresent()) {
      return found.get();
    }
    String trouble = installPrivately(machine, out);
    return find(names, machine)
        .orElseThrow(
            () ->
                InputException.of(
                    "Jupyter could not be installed:\n%s\nInstall it yourself and try again. On Debian and Ubuntu:"
                        + " sudo apt-get install jupyter-notebook jupyter-nbconvert. Elsewhere, with Python 3 and a"
                        + " network: pip install jupyterlab.",
                    trouble.indent(4).stripTrailing()));
  }

  private static void installFromDebian(Machine machine, PrintWriter out)
      throws InterruptedException {
    List<Path> apt = machine.programs("apt-get", machine.path());
    if (apt.isEmpty()) {
      return;
    }
    out.println(
        "Jupyter is missing. Installing the system packages jupyter-notebook and jupyter-nbconvert with apt-get; this takes a few minutes.");
    Programs.run(apt.get(0).toString(), "update");
    var install =
        new ProcessBuilder(
            apt.get(0).toString(),
            "install",
            "--yes",
            "--no-install-recommends",
            "jupyter-notebook",
            "jupyter-nbconvert");
    install.environment().put("DEBIAN_FRONTEND", "noninteractive");
    var outcome = Programs.run(install);
    if (!outcome.succeeded()) {
      out.println("That failed:\n" + outcome.lastLines());
    }
  }

  /** Returns the last words of the installer, for when it did not work. */
  private static String installPrivately(Machine machine, PrintWriter out)
      throws InterruptedException {
    Optional<Path> python =
        (machine.isWindows() ? List.of("py", "python") : List.of("python3", "python"))
            .stream().flatMap(name -> machine.programs(name, machine.path()).stream()).findFirst();
    if (python.isEmpty()) {
      return "There is no Python on the PATH.";
    }
    Path folder = machine.privateJupyter();
    out.println(
        "Jupyter is missing. Installing JupyterLab with pip, for you alone, in "
            + folder
            + "; this takes a few minutes.");
    var outcome = Programs.run(python.get().toString(), "-m", "venv", folder.toString());
    if (outcome.succeeded()) {
      outcome =
          Programs.run(
              machine.privatePrograms().resolve("python").toString(),
              "-m",
              "pip",
              "install",
              "jupyterlab>=4,<5");
    }
    return outcome.lastLines();
  }
}
