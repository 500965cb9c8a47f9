package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** What all pages share. */
final class Page {
  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      %s
      <style>
      %s</style>
      </head>
      %s
      </html>
      """;

  private Page() {}

  static String of(String title, List<Element> sections) {
    Element header = tag("header", tag("span.brand", "Rangefinder"), tag("h1", title));
    return TEMPLATE.formatted(
        tag("title", title + " · Rangefinder"),
        style(),
        tag("body", header, tag("main", sections)));
  }

  /** A box with a heading, and a remark beside that. */
  static Element card(String heading, String remark) {
    return tag("section.card", tag("div.heading", tag("h2", heading), tag("span.remark", remark)));
  }

  private static String style() {
    try {
      return Resources.toString(Resources.getResource(Page.class, "page.css"), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
