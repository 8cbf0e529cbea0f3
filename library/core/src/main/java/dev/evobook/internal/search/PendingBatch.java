package dev.evobook.internal.search;

import dev.evobook.internal.batch.DetailColumns;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.HeapRoom;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Text;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A step's proposals, from when they are asked for until the algorithm learns from them. Only the
 * wanted rows are handed out and paid for.
 */
public final class PendingBatch {
  // A row's role is one of these, or else the index of an earlier row that it repeats.
  static final int WANTED = -1;
  static final int KNOWN = -2;
  static final int DROPPED = -3;

  private final Domain domain;
  private final Matrix proposal;
  private final Matrix repaired;
  private final Matrix offered;
  private final long firstId;
  private final Rows all;
  private int[] roles;
  private volatile Rows wanted;
  private SolutionBatch batch;

  PendingBatch(
      Domain domain, Matrix proposal, boolean overwriting, long firstId, Provenance.Origin origin) {
    this.domain = domain;
    this.proposal = proposal.retain();
    this.repaired = domain.repair(proposal, overwriting).retain();
    this.offered = domain.toUser(repaired).retain();
    this.firstId = firstId;
    HeapRoom.notePopulation(
        (long) offered.rows() * offered.cols() * offered.dataType().getNumOfBytes());
    this.all = Rows.of(domain.user().schema(), offered, firstId);
    this.roles = new int[all.size()];
    Arrays.fill(roles, WANTED);
    this.wanted = all;
    this.batch = new SolutionBatch(all);
    all.provenance().setOrigin(origin);
  }

  /** The wanted solutions. */
  public SolutionBatch batch() {
    return batch;
  }

  /** What is inside {@link #batch}. */
  public Rows rows() {
    return wanted;
  }

  Rows allRows() {
    return all;
  }

  Matrix proposal() {
    return proposal;
  }

  int[] roles() {
    return roles.clone();
  }

  void setRoles(int[] chosen) {
    if (!Arrays.equals(roles, chosen)) {
      roles = chosen;
      int[] rows = having(WANTED);
      wanted = rows.length == roles.length ? all : all.select(rows);
      batch = new SolutionBatch(wanted);
    }
  }

  /** The rows of that role. */
  int[] having(int role) {
    return IntStream.range(0, roles.length).filter(row -> roles[row] == role).toArray();
  }

  boolean isAllWanted() {
    return wanted == all;
  }

  /** Stops waiting for unevaluated rows, apart from the first {@code keep}. */
  void dropUnevaluated(long keep) {
    int[] next = roles();
    Arrays.stream(having(WANTED))
        .filter(row -> !all.isEvaluated(row))
        .skip(keep)
        .forEach(row -> next[row] = DROPPED);
    setRoles(next);
  }

  /** This batch with further rows, whose roles are yet to be set. */
  PendingBatch with(Matrix more) {
    PendingBatch longer =
        new PendingBatch(
            domain,
            proposal.concat(more),
            false,
            firstId,
            Objects.requireNonNull(all.provenance().origin()));
    Rows earlier = longer.all.slice(0, all.size(), 1);
    earlier.setValues(all::values);
    IntStream.range(0, all.size())
        .filter(all::isEvaluated)
        .forEach(row -> earlier.setResult(row, all.result(row)));
    int[] next = longer.roles();
    System.arraycopy(roles, 0, next, 0, roles.length);
    longer.setRoles(next);
    return longer;
  }

  /**
   * Takes the evaluated ones of the told solutions by their ids, and returns them as rows of this
   * batch.
   */
  Rows receive(Rows told) {
    int[] places = placesOf(told);
    int[] arrived = IntStream.range(0, told.size()).filter(told::isEvaluated).toArray();
    if (arrived.length == 0 && !told.provenance().gaps().evals().isEmpty()) {
      throw new IllegalArgumentException(told.provenance().gaps().evals());
    } else if (arrived.length == 0) {
      throw new IllegalArgumentException(
          "The "
              + Text.count(told.size(), "solution")
              + " given to tell are not evaluated. Call problem.evaluate(batch), setEvals or setOutputs first; an eval set to NaN counts as a failure.");
    }
    Rows source = arrived.length == told.size() ? told : told.select(arrived);
    Rows own = all.select(Arrays.stream(arrived).map(row -> places[row]).toArray());
    if (!told.sharesStorage(all)) {
      Matrix values = requireFinite(source.values());
      if (own.values().equalTo(values).smallest() == 0) {
        noteIfForeign(own.values(), values);
        own.setValues(() -> values);
      }
      own.setEvals(source::evals);
      own.setExcess(source::excess);
      own.setDetails(source.details());
    }
    return own;
  }

  /** All rows, once none is awaited. A repeat takes the result of the row that it repeats. */
  Generation generation() {
    for (int row = 0; !isAllWanted() && row < roles.length; row++) {
      int first = roles[row];
      if (first >= 0 && roles[first] == DROPPED) {
        roles[row] = DROPPED;
      } else if (first >= 0) {
        if (all.provenance().mayBeEdited()) {
          all.slice(row, row + 1, 1).setValues(all.slice(first, first + 1, 1)::values);
        }
        all.setResult(row, all.result(first));
      }
    }
    return soFar();
  }

  Generation soFar() {
    EvaluatedRows solutions = all.scored();
    Matrix values = solutions.values();
    Matrix untouched =
        values == offered || !all.provenance().mayBeEdited()
            ? null
            : requireFinite(values).equalTo(offered).rowMinima();
    if (untouched == null || untouched.smallest() != 0) {
      return new Generation(inDomain(solutions, repaired), proposal, false, all);
    }
    Matrix told = domain.fromUser(values);
    Matrix boxed =
        told == values ? values : untouched.select(repaired, told).toType(values.dataType());
    return new Generation(inDomain(solutions, boxed), untouched.select(proposal, told), true, all);
  }

  /** What has happened to the batch since it was asked for. */
  void visitProgress(State state) {
    Matrix current = all.values();
    // Other bounds would repair the proposal differently, so values that have evals are stored.
    boolean asProposed = current == offered && all.unevaluated().length == all.size();
    Matrix edited = state.optionalMatrix("edited_values", asProposed ? null : current);
    double[] evals = state.numbers("evals", all.evals().toDoubles());
    double[] excess = state.numbers("excess", all.excess().toDoubles());
    int[] open = state.integers("unevaluated", all.unevaluated());
    if (state.isRestoring()) {
      if (edited != null) {
        all.setValues(() -> edited);
      }
      all.setEvals(evals);
      all.select(open).forgetEvals();
      all.setExcess(excess);
    }
    if (state.has("roles")) {
      setRoles(state.integers("roles", roles));
      DetailColumns details = DetailColumns.of(all.details()).visit(state.within("details"));
      if (state.isRestoring()) {
        all.setDetails(details.toArray());
      }
    }
  }

  private EvaluatedRows inDomain(EvaluatedRows solutions, Matrix values) {
    return domain.user() == domain
        ? solutions
        : new EvaluatedRows(
            domain.schema(), values, solutions.evals(), solutions.excess(), solutions.ids());
  }

  private int[] placesOf(Rows told) {
    int[] places = new int[told.size()];
    boolean[] taken = new boolean[roles.length];
    for (int row = 0; row < places.length; row++) {
      long place = told.id(row) - firstId;
      if (place < 0
          || place >= roles.length
          || taken[(int) place]
          || roles[(int) place] != WANTED) {
        if (!told.provenance().gaps().ids().isEmpty()) {
          throw new IllegalArgumentException(told.provenance().gaps().ids());
        }
        throw new IllegalArgumentException(
            "This is not the batch that ask gave: that has the ids "
                + firstId
                + " to "
                + (firstId + roles.length - 1)
                + " once each"
                + (isAllWanted() ? "" : " at most")
                + ", and row "
                + row
                + " here has the id "
                + told.id(row)
                + ". Was it told already?");
      }
      places[row] = (int) place;
      taken[(int) place] = true;
    }
    return places;
  }

  /**
   * Rounding in a spreadsheet moves every row a little; another search's file moves them all far.
   */
  private void noteIfForeign(Matrix asked, Matrix told) {
    Matrix spread = offered.columnMaxima().sub(offered.columnMinima());
    Matrix near =
        told.sub(asked).abs().sub(spread.mul(0.1)).sub(asked.abs().mul(0.01)).greater(0).not();
    if (near.rowMinima().largest() == 0) {
      Console.notice(
          "No solution that was told is near the one that this searcher asked for under its id. It learns from them as they are; check that they are not from another search.");
    }
  }

  private static Matrix requireFinite(Matrix values) {
    if (values.isFinite().smallest() == 0) {
      throw new IllegalArgumentException(
          "The batch's values were changed to NaN or infinity; a searcher cannot learn from those.");
    }
    return values;
  }
}
