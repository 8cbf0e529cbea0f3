package dev.evobook.internal.history;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Snapshots of every k-th step, where k doubles whenever they outgrow the byte budget. */
final class SnapshotSeries implements Stateful {
  /** No snapshot takes more than this share of the budget, so a long run keeps at least 16. */
  private static final int SHARES = 32;

  private final List<StepSnapshot> kept = new ArrayList<>();
  private long budget;
  private long stride = 1;
  private long bytes;

  /** Most steps' snapshots are never looked at, so the latest is made on demand. */
  private @Nullable Supplier<StepSnapshot> latest;

  SnapshotSeries(long budget) {
    this.budget = budget;
  }

  void add(long step, long evaluations, EvaluatedRows population, StatusEntries status) {
    long share = budget / SHARES;
    latest = () -> StepSnapshot.of(step, evaluations, population, status, share);
    if ((step - 1) % stride != 0) {
      return;
    }
    StepSnapshot frame = latest.get();
    latest = () -> frame;
    kept.add(frame);
    bytes += frame.bytes();
    while (bytes > budget - share && kept.size() > 1) {
      stride *= 2;
      kept.removeIf(old -> (old.step() - 1) % stride != 0);
      bytes = kept.stream().mapToLong(StepSnapshot::bytes).sum();
    }
  }

  @Nullable Supplier<StepSnapshot> latest() {
    return latest;
  }

  List<StepSnapshot> kept() {
    return new ArrayList<>(kept);
  }

  @Override
  public void visit(State state) {
    budget = state.whole("budget", budget);
    stride = state.whole("stride", stride);
    int count = state.integer("count", kept.size());
    for (int i = 0; i < count; i++) {

      if (state.isRestoring()) {
        kept.add(StepSnapshot.blank().visit(state.within(Integer.toString(i))));
        bytes += kept.get(i).bytes();
      } else {
        state.unchanging(Integer.toString(i), kept.get(i), kept.get(i)::visit);
      }
    }
    if (count > 0) {
      StepSnapshot last =
          (latest == null ? StepSnapshot.blank() : latest.get()).visit(state.within("latest"));
      latest = () -> last;
    }
  }
}
