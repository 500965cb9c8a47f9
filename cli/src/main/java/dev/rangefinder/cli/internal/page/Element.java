package dev.rangefinder.cli.internal.page;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.html.HtmlEscapers;
import java.util.List;

/** An HTML or SVG element. All that goes into it is escaped, other elements apart. */
final class Element {
  private static final CharMatcher CONTROL =
      CharMatcher.javaIsoControl().and(CharMatcher.noneOf("\n\t"));

  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final StringBuilder content = new StringBuilder();

  private Element(String name) {
    this.name = name;
  }

  /** Starts an element from its name and classes, as in {@code p.note}. */
  static Element tag(String selector, Object... children) {
    List<String> words = Splitter.on('.').splitToList(selector);
    Element element = new Element(words.get(0));
    if (words.size() > 1) {
      element.with("class", String.join(" ", words.subList(1, words.size())));
    }
    return element.add(children);
  }

  Element with(String attribute, Object value) {
    attributes.append(' ').append(attribute).append("=\"").append(escaped(value)).append('"');
    return this;
  }

  /** Appends elements, text, or lists of either, as they are now. */
  Element add(Object... children) {
    for (Object child : children) {
      if (child instanceof List<?> list) {
        list.forEach(this::add);
      } else {
        content.append(child instanceof Element ? child : escaped(child));
      }
    }
    return this;
  }

  private static String escaped(Object text) {
    return HtmlEscapers.htmlEscaper().escape(CONTROL.replaceFrom(text.toString(), ' '));
  }

  @Override
  public String toString() {
    return "<" + name + attributes + ">" + content + "</" + name + ">";
  }
}
