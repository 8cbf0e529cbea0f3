package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.display.Bundle;
import dev.evobook.kernel.internal.display.Pictures;
import dev.evobook.kernel.internal.display.Views;
import dev.evobook.live.internal.LiveFrame;
import dev.evobook.live.internal.Screen;
import dev.evobook.live.internal.Screens;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;

/** What Evobook adds to any host: imports, rich results and live charts. */
final class Setup {
  private Setup() {}

  static void addImports(JShell shell, List<String> hostsImports) {
    // As one snippet: JShell would run the compiler anew for each of some thirty imports.
    Snippet imports = shell.eval(Imports.source(hostsImports)).get(0).snippet();
    if (!shell.status(imports).isDefined()) {
      throw new IllegalStateException(
          "Evobook's imports failed; are all of its jars on the class path? "
              + shell.diagnostics(imports).map(d -> d.getMessage(null)).limit(1).toList());
    }
  }

  static void addViews(Host host) {
    Views.registerWith(host::register);
    Screens.use(() -> new CellScreen(host));
  }

  private static final class CellScreen implements Screen {
    private final Host host;
    private final String id = UUID.randomUUID().toString();
    private final Set<String> displayed = new HashSet<>();

    CellScreen(Host host) {
      this.host = host;
    }

    @Override
    public boolean showsCharts() {
      return true;
    }

    @Override
    public void show(LiveFrame frame) {
      put(id, Pictures.of(frame));
    }

    @Override
    public void showPage(String text, String html) {
      put(id + "-page", new Bundle(text, html, null));
    }

    private void put(String output, Bundle bundle) {
      if (displayed.add(output)) {
        host.display(output, bundle);
      } else {
        host.update(output, bundle);
      }
    }
  }
}
