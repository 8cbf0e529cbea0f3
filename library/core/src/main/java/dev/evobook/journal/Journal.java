package dev.evobook.journal;

import dev.evobook.internal.journal.JournalFile;
import dev.evobook.internal.support.Checks;
import dev.evobook.solution.SolutionBatch;
import java.nio.file.Path;

/**
 * The evaluations that a problem has written to its journal. Reading needs no problem, and works
 * while another program is still writing.
 *
 * <pre>{@code
 * var problem = TestFunctions.sphere(3).journal("sphere.sqlite").build();
 * Snes.on(problem).budget(50).build().run();
 * SolutionBatch tried = Journal.read("sphere.sqlite");
 * CmaEs.on(problem).startFrom(tried).budget(50).build().run();
 * }</pre>
 */
public final class Journal {
  private Journal() {}

  /**
   * All evaluations, in the order in which they finished.
   *
   * @throws IllegalArgumentException if the file is missing, damaged or no journal
   */
  public static SolutionBatch read(Path file) {
    return new SolutionBatch(JournalFile.read(Checks.present("The journal", file)));
  }

  /**
   * See {@link #read(Path)}.
   *
   * @throws IllegalArgumentException if the file is missing, damaged or no journal
   */
  public static SolutionBatch read(String file) {
    return read(Path.of(Checks.present("The journal", file)));
  }
}
