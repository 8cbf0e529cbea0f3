package dev.evobook.kernel.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.kernel.Notebook;
import io.github.spencerpark.jupyter.kernel.BaseKernel;
import io.github.spencerpark.jupyter.kernel.LanguageInfo;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import jdk.jshell.JShell;
import jdk.jshell.SnippetEvent;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** IJava is in no package registry, so this kernel is built on its base library, as IJava is. */
class IJavaHostTest {
  private record Evaluator(JShell shell) {}

  private static final class Kernel extends BaseKernel {
    final Evaluator evaluator = new Evaluator(JShell.builder().executionEngine("local").build());
    final List<DisplayData> displayed = new CopyOnWriteArrayList<>();

    @Override
    public DisplayData eval(String source) {
      SnippetEvent event = evaluator.shell().eval(source).get(0);
      assertThat(evaluator.shell().diagnostics(event.snippet())).isEmpty();
      assertThat(event.exception()).isNull();
      return DisplayData.EMPTY;
    }

    @Override
    public void display(DisplayData data) {
      displayed.add(data);
    }

    @Override
    public LanguageInfo getLanguageInfo() {
      return new LanguageInfo.Builder("Java").build();
    }
  }

  @Test
  void addsImportsTablesAndLiveCharts() {
    Kernel kernel = new Kernel();
    try (JShell shell = kernel.evaluator.shell()) {
      shell.addToClasspath(System.getProperty("java.class.path"));
      new IJavaHost(kernel).setUp();
      kernel.eval(
          "live(Snes.on(Problem.minimize(Fitness.plain(x -> x[0])).solutionLength(1)"
              + ".bounds(0, 1).build()).build()).run(3);");
    }
    DisplayData table = kernel.getRenderer().render(Table.create(DoubleColumn.create("y", 2.5)));

    assertThat(kernel.displayed).singleElement().matches(DisplayData::hasDisplayId);
    assertThat(kernel.displayed.get(0).getData(MIMEType.TEXT_PLAIN)).asString().contains("of 3");
    assertThat(table.getData(MIMEType.TEXT_HTML)).asString().contains("<td>2.5</td>");
  }

  @Test
  void theCallIsRefusedElsewhere() {
    assertThatThrownBy(Notebook::installInIJava).hasMessageContaining("not an IJava kernel");
  }
}
