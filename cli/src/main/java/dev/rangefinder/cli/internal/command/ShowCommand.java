package dev.rangefinder.cli.internal.command;

import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.cli.internal.page.TablePage;
import dev.rangefinder.cli.internal.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "show",
    description = "Draw a table's statistics as an HTML page: its synopsis and its columns.",
    footer = "  rangefinder show --data examples/data counties > counties.html")
final class ShowCommand extends SessionCommand {
  @Parameters(paramLabel = "TABLE", description = "The table.")
  private String name = "";

  @Override
  void run(Session session) {
    if (statistics.wantsNone()) {
      throw wrongCall("--synopsis none has nothing to show");
    }
    checkOutputIsNoScreen();
    CatalogEntry entry =
        session.rangefinder().catalog().get(session.table(name).path()).orElseThrow();
    out().print(TablePage.html(entry));
  }
}
