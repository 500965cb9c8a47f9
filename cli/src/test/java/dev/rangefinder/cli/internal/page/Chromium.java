package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens pages in headless Chromium, and returns what {@code inspect.js} finds in them. */
final class Chromium {
  private static final Pattern REPORT = Pattern.compile("REPORT (\\S+) END</body>");

  private Chromium() {}

  /** A page, and the width of the window that shows it. */
  record Frame(String html, int width) {}

  /** Returns a report for each frame, or skips the test if there is no browser. */
  static JsonNode inspect(Path folder, List<Frame> frames)
      throws IOException, InterruptedException {
    Path browser = find().orElseGet(Chromium::skip);
    Element body = tag("body");
    for (Frame frame : frames) {
      body.add(tag("iframe").with("width", frame.width()).with("srcdoc", frame.html()));
    }
    String script = Resources.toString(Resources.getResource(Chromium.class, "inspect.js"), UTF_8);
    Path page =
        Files.writeString(
            folder.resolve("frames.html"),
            "<!DOCTYPE html><meta charset=utf-8><script>" + script + "</script>" + body);
    Path output = folder.resolve("dom.html");
    Path log = folder.resolve("chromium.log");
    Process process =
        new ProcessBuilder(
                browser.toString(),
                "--headless",
                // The sandbox does not start for root, which CI is.
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                page.toUri().toString())
            .redirectOutput(output.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("Chromium has ended").isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    Matcher report = REPORT.matcher(Files.readString(output));
    assertThat(report.find()).as("a report; Chromium said %s", Files.readString(log)).isTrue();
    return new ObjectMapper().readTree(URLDecoder.decode(report.group(1), UTF_8));
  }

  private static Optional<Path> find() {
    return Splitter.on(File.pathSeparator)
        .splitToStream(System.getenv().getOrDefault("PATH", ""))
        .flatMap(folder -> Stream.of("chromium", "google-chrome").map(n -> Path.of(folder, n)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private static Path skip() {
    String message = "The pages are not tested in a browser, since Chromium is not installed.";
    System.out.println(message);
    return abort(message);
  }
}
