import static dev.evobook.live.Live.live;

import dev.evobook.chart.Charts;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;

public class Search {
  public static void main(String[] args) {
    var problem =
        Problem.minimize(x -> x.square().sum()).solutionLength(5).initialBounds(-1, 1).build();
    var snes = Snes.on(problem).seed(1).build();
    live(snes).run(200);
    Charts.convergence(snes).save("convergence.pdf");
    System.out.println(snes.best().eval());
  }
}
