package dev.evobook.internal.search;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.checkpoint.CheckpointFile;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.Recorder;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;

/** Saves a search, and reads one back if it fits the receiver. */
public final class Checkpoints {
  private Checkpoints() {}

  /** A search read from a file. Nothing of the receiver has changed yet. */
  public record Restored(SearchState search, Recorder history) {}

  /** The entries of a checkpoint. */
  public static Map<String, Object> capture(Recipe recipe, SearchState search, Recorder history) {
    search.algorithm().requireSavable();
    return State.capture(
        state -> {
          visitIdentity(state, recipe);
          search.visit(state);
          history.visit(state);
          visitProblem(state, recipe);
          SavedProblem.write(state, search);
        });
  }

  public static Restored restore(Path path, Recipe recipe) {
    return CheckpointFile.read(
        path,
        entries -> {
          Evaluation evaluation = Facades.open(recipe.problem());
          State state = State.restoring(entries, evaluation.schema().backend());
          if (!state.has("searcher")) {
            throw new IllegalArgumentException(
                "it holds no searcher; a saved history opens with History.open");
          }
          visitIdentity(state, recipe);
          Recorder history = Recorder.restored(state);
          SavedProblem saved = new SavedProblem(state, history.labels(), evaluation);
          SearchState search = saved.restore(recipe, path);
          if (history.size() < search.steps()) {
            // It was saved by an after-step hook, which runs before the step is recorded.
            history.add(search.evaluations(), search.status(), search.population(), 0);
          }
          visitProblem(state, recipe);
          return new Restored(search, history);
        });
  }

  private static void visitProblem(State state, Recipe recipe) {
    if (recipe.problem() instanceof Stateful problem) {
      problem.visit(state.within("problem_state"));
    }
  }

  private static void visitIdentity(State state, Recipe recipe) {
    Domain domain = Facades.open(recipe.problem()).domain();
    Schema schema = domain.schema();
    long integers =
        IntStream.range(0, domain.length())
            .filter(i -> domain.kind(i) == Domain.Kind.INTEGER)
            .count();
    requireSame(state, "searcher", "the searcher", recipe.kind());
    requireSame(state, "problem.length", "the solution length", Integer.toString(schema.length()));
    requireSame(state, "problem.data_type", "the data type", schema.dataType().name());
    requireSame(state, "problem.senses", "the objectives", schema.senses().toString());
    requireSame(
        state,
        "problem.constraints",
        "the number of constraints",
        Integer.toString(schema.constraints()));
    requireSame(
        state,
        "problem.variables",
        "the variables",
        domain.isPermutation()
            ? "a permutation"
            : domain.isReal() ? "real" : integers + " integer");
  }

  private static void requireSame(State state, String entry, String what, String here) {
    String saved = state.text(entry, here);
    if (!saved.equals(here)) {
      throw new IllegalArgumentException(
          "it does not match this searcher: " + what + " there is " + saved + ", and here " + here);
    }
  }
}
