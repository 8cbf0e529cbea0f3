package dev.evobook.internal.search;

import dev.evobook.internal.batch.DetailColumns;
import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.EvaluationRecord;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.problem.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The solutions that a search shows its user, with their outputs: population, best and record. */
public final class Findings {
  private final Schema schema;
  private final SearchStatistics statistics;
  private final EvaluationRecord record;

  /** A population may hold repeats and thinned rows, whose outputs the record cannot give by id. */
  private final boolean holdsDetails;

  private volatile Members members;

  private record Members(EvaluatedRows solutions, Map<Long, Details> details) {}

  Findings(Evaluation.Setup setup, SearchStatistics statistics, long recordBudget) {
    this.schema = setup.domain().schema();
    this.statistics = statistics;
    this.record =
        new EvaluationRecord(
            schema, recordBudget, setup.simulated() || schema.backend() == Backend.host());
    this.holdsDetails = setup.simulated() || setup.nature().skipsRepeats();
    this.members = new Members(EvaluatedRows.empty(schema), Map.of());
  }

  EvaluatedRows population() {
    return members.solutions;
  }

  public Rows populationRows() {
    Members now = members;
    Rows rows = Rows.of(now.solutions);
    rows.setDetails(
        Arrays.stream(rows.ids())
            .mapToObj(id -> detailsOf(id, now.details))
            .toArray(Details[]::new));
    return rows;
  }

  /** One solution, or none if nothing was evaluated. */
  public Rows best(int objective) {
    EvaluatedRows best = statistics.best(objective);
    return best.size() == 0
        ? Rows.of(best)
        : Rows.of(best, new Details[] {statistics.bestDetails(objective)});
  }

  Rows bestRows() {
    return Rows.join(IntStream.range(0, schema.objectives()).mapToObj(this::best).toList());
  }

  /** What the record lacks; empty if nothing. */
  public String note() {
    return record.note();
  }

  /**
   * The recorded solutions with an id above the given one, and then the finished ones of a pending
   * batch.
   */
  public Rows evaluations(long afterId, @Nullable PendingBatch pending) {
    List<Rows> parts = new ArrayList<>(List.of(Rows.of(EvaluatedRows.empty(schema))));
    parts.addAll(record.after(afterId));
    if (pending != null) {
      Rows rows = pending.rows();
      parts.add(rows.select(IntStream.range(0, rows.size()).filter(rows::isEvaluated).toArray()));
    }
    if (record.isThinned()) {
      parts.add(bestRows());
      if (schema.objectives() > 1) {
        Rows population = populationRows();
        parts.add(population.select(population.scores().firstFront().toInts()));
      }
    }
    Rows all = Rows.join(parts);
    all.provenance().markAsRecord();
    SortedMap<Long, Integer> byId = new TreeMap<>();
    long[] ids = all.ids();
    if (IntStream.range(0, ids.length)
        .allMatch(row -> ids[row] > (row == 0 ? afterId : ids[row - 1]))) {
      return all;
    }
    IntStream.range(0, ids.length).forEach(row -> byId.putIfAbsent(ids[row], row));
    return Rows.join(
        List.of(
            all.select(
                byId.tailMap(afterId + 1).values().stream().mapToInt(row -> row).toArray())));
  }

  void record(EvaluatedRows solutions, Rows rows) {
    record.add(rows.ids(), solutions, rows.details());
  }

  /** {@code batch} has the details of those members that are new. */
  void setPopulation(EvaluatedRows solutions, Rows batch) {
    Map<Long, Details> held = Map.of();
    if (holdsDetails) {
      Map<Long, Details> known = new HashMap<>(members.details);
      IntStream.range(0, batch.size()).forEach(row -> known.put(batch.id(row), batch.details(row)));
      held = new HashMap<>();
      for (double id : solutions.ids().toDoubles()) {
        held.put((long) id, detailsOf((long) id, known));
      }
    }
    members = new Members(solutions.retain(), held);
  }

  void visit(State state) {
    EvaluatedRows solutions = members.solutions.visit(state.within("population"));
    Map<Long, Details> held = new TreeMap<>(members.details);
    if (state.has("record.budget")) {
      record.visit(state.within("record"));
      long[] ids =
          state.wholes(
              "population.detail_ids", held.keySet().stream().mapToLong(id -> id).toArray());
      DetailColumns details =
          DetailColumns.of(held.values().toArray(Details[]::new))
              .visit(state.within("population.details"));
      IntStream.range(0, ids.length).forEach(row -> held.putIfAbsent(ids[row], details.get(row)));
    } else {
      record.noteMissing(statistics.evaluations());
    }
    members = new Members(solutions, held);
  }

  private Details detailsOf(long id, Map<Long, Details> held) {
    Details details = held.get(id);
    return details != null ? details : record.details(id);
  }
}
