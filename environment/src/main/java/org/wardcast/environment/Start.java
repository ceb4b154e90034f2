package org.wardcast.environment;

/** The jar's entry point. Written in Java 8, so that an old Java hears why it cannot go on. */
public final class Start {
  static final String GET_A_JDK =
      "Install a JDK, version 17 or newer (Debian, Ubuntu: sudo apt-get install default-jdk;"
          + " elsewhere: https://adoptium.net), and point JAVA_HOME or the PATH at it.";

  private Start() {}

  /** Runs the command line and exits with its status. */
  public static void main(String[] args) {
    String version = System.getProperty("java.specification.version");
    if (isTooOld(version)) {
      System.err.println(
          "Java "
              + version
              + " in "
              + System.getProperty("java.home")
              + " is too old. "
              + GET_A_JDK);
      System.exit(2);
    }
    System.setProperty("java.awt.headless", "true");
    System.exit(Main.run(args));
  }

  static boolean isTooOld(String version) {
    return version.startsWith("1.") || Integer.parseInt(version) < 17;
  }
}
