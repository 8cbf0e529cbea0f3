package dev.evobook.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class TerminalScreenTest {
  private static String shown(boolean interactive) {
    var bytes = new ByteArrayOutputStream();
    Screen screen = new TerminalScreen(new PrintStream(bytes, true, UTF_8), interactive);
    screen.show(new LiveFrame("first", 0, null, "passing trouble", false, null));
    screen.show(new LiveFrame("second", 0.5, null, null, false, null));
    screen.show(new LiveFrame("last", 1, null, "trouble", true, null));
    return bytes.toString(UTF_8).replace(System.lineSeparator(), "\n");
  }

  @Test
  void aTerminalRewritesOneLine() {
    assertThat(shown(true).replaceAll("\033\\[[?\\d]*\\w", ""))
        .isEqualTo("\rfirst\r\rsecond\r\rlast\ntrouble\n");
  }

  @Test
  void aLogGetsFewPlainLines() {
    assertThat(shown(false)).isEqualTo("first\nlast\ntrouble\n");
  }
}
