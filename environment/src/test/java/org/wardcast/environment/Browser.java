package org.wardcast.environment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** Headless Chromium, driven by the few WebDriver commands that the tests need. */
final class Browser implements AutoCloseable {
  static final String SHIFT = "\ue008";
  static final String CONTROL = "\ue009";
  static final String ENTER = "\ue007";
  static final String TAB = "\ue004";
  static final String ESCAPE = "\ue00c";
  static final String RIGHT = "\ue014";
  static final String RELEASE = "\ue000";
  static final String SWEEP = "Sweep.of(\"R0\", r -> FinalSize.of(r), 2, 3)";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String address;

  Browser(Path folder) throws Exception {
    Machine machine = Machine.current();
    List<Path> drivers = machine.programs("chromedriver", machine.path());
    Installed.need(!drivers.isEmpty(), "chromedriver on the PATH");
    int port = freePort();
    Path log = folder.resolve("chromedriver.log");
    driver =
        Programs.start(
            new ProcessBuilder(drivers.get(0).toString(), "--port=" + port)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()));
    await("the driver", () -> Files.readString(log).contains("started successfully"));
    var flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1366,900",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("profile")));
    if (machine.isRoot()) {
      flags.add("--no-sandbox"); // Chromium does not start as root otherwise
    }
    address = "http://127.0.0.1:" + port + "/session";
    var options = Map.of("goog:chromeOptions", Map.of("args", flags));
    address +=
        "/"
            + send("POST", "", Map.of("capabilities", Map.of("alwaysMatch", options)))
                .path("sessionId")
                .asText();
  }

  static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Waits for a condition. The limit guards against a hang and says nothing about speed. */
  static void await(String what, Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      if (tries == 600) {
        throw new AssertionError("Gave up waiting for " + what);
      }
      Thread.sleep(200);
    }
  }

  void open(String url) throws Exception {
    send("POST", "/url", Map.of("url", url));
  }

  /** The value of a JavaScript expression in the page. */
  JsonNode value(String expression) throws Exception {
    return send(
        "POST", "/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  void awaitTrue(String expression) throws Exception {
    try {
      await(expression, () -> value(expression).asBoolean());
    } catch (AssertionError e) {
      screenshot("gave-up");
      throw e;
    }
  }

  void click(String selector) throws Exception {
    JsonNode element = send("POST", "/element", Map.of("using", "css selector", "value", selector));
    send("POST", "/element/" + element.elements().next().asText() + "/click", Map.of());
  }

  void press(String keys) throws Exception {
    JsonNode element = send("GET", "/element/active", null);
    send("POST", "/element/" + element.elements().next().asText() + "/value", Map.of("text", keys));
  }

  /** Moves the slider of a sweep one step by the keyboard, and gives the text that then shows. */
  String slide() throws Exception {
    String slider = "document.querySelector('input[type=range][aria-label]')";
    awaitTrue("!!" + slider);
    value(slider + ".focus()");
    press(RIGHT);
    return value(slider + ".nextElementSibling.innerText").asText();
  }

  /** Keeps a picture of the window in target/screenshots, for a person to look at. */
  void screenshot(String name) throws Exception {
    Path folder = Files.createDirectories(Path.of("target", "screenshots"));
    Files.write(
        folder.resolve(name + ".png"),
        Base64.getDecoder().decode(send("GET", "/screenshot", null).asText()));
  }

  /** Lays the page out as on a screen of this width, in CSS pixels. */
  void resize(int width) throws Exception {
    var screen = Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false);
    send(
        "POST",
        "/goog/cdp/execute",
        Map.of("cmd", "Emulation.setDeviceMetricsOverride", "params", screen));
  }

  /** The page as it would be printed. */
  byte[] pdf() throws Exception {
    return Base64.getDecoder()
        .decode(
            send("POST", "/print", Map.of("page", Map.of("width", 21.0, "height", 29.7))).asText());
  }

  private JsonNode send(String method, String path, Object body)
      throws IOException, InterruptedException {
    var content =
        body == null
            ? HttpRequest.BodyPublishers.noBody()
            : HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body));
    var request =
        HttpRequest.newBuilder(URI.create(address + path))
            .timeout(Duration.ofMinutes(3))
            .method(method, content)
            .build();
    var response = http.send(request, HttpResponse.BodyHandlers.ofByteArray());
    JsonNode value = JSON.readTree(response.body()).path("value");
    if (response.statusCode() != 200) {
      throw new AssertionError(path + ": " + value.path("message").asText());
    }
    return value;
  }

  @Override
  public void close() throws IOException, InterruptedException {
    try {
      send("DELETE", "", null);
    } finally {
      driver.destroy();
      driver.waitFor();
    }
  }
}
