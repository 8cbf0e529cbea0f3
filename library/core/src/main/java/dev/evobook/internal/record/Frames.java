package dev.evobook.internal.record;

import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.internal.store.Scored;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Snapshots of every k-th step, where k doubles whenever they outgrow the byte budget. */
final class Frames implements Stateful {
  /** No snapshot takes more than this share of the budget, so a long run keeps at least 16. */
  private static final int SHARES = 32;

  private final List<Frame> kept = new ArrayList<>();
  private long budget;
  private long stride = 1;
  private long bytes;

  /** Most steps' snapshots are never looked at, so the latest is made on demand. */
  private @Nullable Supplier<Frame> latest;

  Frames(long budget) {
    this.budget = budget;
  }

  void add(long step, long evaluations, Scored population, Entries status) {
    long share = budget / SHARES;
    latest = () -> Frame.of(step, evaluations, population, status, share);
    if ((step - 1) % stride != 0) {
      return;
    }
    Frame frame = latest.get();
    latest = () -> frame;
    kept.add(frame);
    bytes += frame.bytes();
    while (bytes > budget - share && kept.size() > 1) {
      stride *= 2;
      kept.removeIf(old -> (old.step() - 1) % stride != 0);
      bytes = kept.stream().mapToLong(Frame::bytes).sum();
    }
  }

  @Nullable Supplier<Frame> latest() {
    return latest;
  }

  List<Frame> kept() {
    return new ArrayList<>(kept);
  }

  @Override
  public void visit(State state) {
    budget = state.whole("budget", budget);
    stride = state.whole("stride", stride);
    int count = state.integer("count", kept.size());
    for (int i = 0; i < count; i++) {
      State entry = state.within(Integer.toString(i));
      if (state.isRestoring()) {
        kept.add(Frame.blank().visit(entry));
        bytes += kept.get(i).bytes();
      } else {
        kept.get(i).visit(entry);
      }
    }
    if (count > 0) {
      Frame last = (latest == null ? Frame.blank() : latest.get()).visit(state.within("latest"));
      latest = () -> last;
    }
  }
}
