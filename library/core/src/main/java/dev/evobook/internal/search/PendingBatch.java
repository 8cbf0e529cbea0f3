package dev.evobook.internal.search;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;

/** A batch that was asked for and not yet told. */
public final class PendingBatch {
  private final Matrix proposal;
  private final Matrix repaired;
  private final long firstId;
  private final Rows rows;
  private final SolutionBatch batch;

  PendingBatch(Domain domain, Matrix proposal, long firstId, Provenance.Origin origin) {
    this.proposal = proposal.retain();
    this.repaired = domain.repair(proposal).retain();
    this.firstId = firstId;
    this.rows = Rows.of(domain.schema(), repaired, firstId);
    this.batch = new SolutionBatch(rows);
    rows.provenance().setOrigin(origin);
  }

  public SolutionBatch batch() {
    return batch;
  }

  /** What is inside {@link #batch}. */
  public Rows rows() {
    return rows;
  }

  Matrix proposal() {
    return proposal;
  }

  /** Puts the told solutions into the order of the proposal, by their ids. */
  Rows match(Rows told) {
    int size = rows.size();
    if (told.size() != size) {
      throw new IllegalArgumentException(
          "tell needs all " + size + " solutions that ask gave, but got " + told.size() + ".");
    }
    int[] source = new int[size];
    Arrays.fill(source, -1);
    boolean inOrder = true;
    for (int row = 0; row < size; row++) {
      long place = told.id(row) - firstId;
      if (place < 0 || place >= size || source[(int) place] >= 0) {
        throw new IllegalArgumentException(
            "This is not the batch that ask gave: that has the ids "
                + firstId
                + " to "
                + (firstId + size - 1)
                + " once each, and row "
                + row
                + " here has the id "
                + told.id(row)
                + ". Was it told already?");
      }
      source[(int) place] = row;
      inOrder &= place == row;
    }
    int[] open = told.unevaluated();
    if (open.length > 0) {
      throw new IllegalArgumentException(
          open.length
              + " of the "
              + size
              + " solutions are not evaluated, the first in row "
              + open[0]
              + " (id "
              + told.id(open[0])
              + "). Call problem.evaluate(batch) or setEvals before tell; an eval set to NaN counts as a failure.");
    }
    return inOrder ? told : told.select(source);
  }

  Generation generation(Rows matched) {
    EvaluatedRows solutions = matched.scored();
    Matrix values = solutions.values();
    if (values == repaired) {
      return new Generation(solutions, proposal, false);
    }
    if (!Double.isFinite(values.abs().largest())) {
      throw new IllegalArgumentException(
          "The batch's values were changed to NaN or infinity; a searcher cannot learn from those.");
    }
    Matrix untouched =
        values.equalTo(repaired).rowSums().equalTo(values.backend().row(values.cols()));
    boolean edited = untouched.smallest() == 0;
    return new Generation(
        solutions, edited ? untouched.select(proposal, values) : proposal, edited);
  }

  /** What has happened to the batch since it was asked for. */
  void visitProgress(State state) {
    Matrix current = rows.values();
    Matrix edited = state.optionalMatrix("edited_values", current == repaired ? null : current);
    double[] evals = state.numbers("evals", rows.evals().toDoubles());
    double[] excess = state.numbers("excess", rows.excess().toDoubles());
    int[] open = state.integers("unevaluated", rows.unevaluated());
    if (state.isRestoring()) {
      if (edited != null) {
        rows.setValues(() -> edited);
      }
      rows.setEvals(evals);
      rows.select(open).forgetEvals();
      rows.setExcess(excess);
    }
  }
}
