package dev.evobook.logging;

import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Checks;
import dev.evobook.search.Searcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/**
 * Collects a value every few steps.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * var bests = snes.attach(new VectorLogger<>("best", 1, s -> s.best().eval()));
 * snes.run(5);
 * bests.data();
 * }</pre>
 */
public final class VectorLogger<T> extends PeriodicLogger {
  private final Function<Searcher, T> function;
  private final List<T> data = Collections.synchronizedList(new ArrayList<>());

  /** Collects what {@code function} returns at every {@code frequency}-th step. */
  public VectorLogger(String name, int frequency, Function<Searcher, T> function) {
    super(name, frequency);
    this.function = Checks.present("The function", function);
  }

  /** The values so far. NDArrays among them stay valid. */
  public List<T> data() {
    return Collections.unmodifiableList(data);
  }

  @Override
  void record(Searcher searcher) {
    T value = function.apply(searcher);
    Reclaimer.keepArraysIn(value);
    data.add(value);
  }
}
