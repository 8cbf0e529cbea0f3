package dev.evobook.internal.batch;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a batch came from and what hooks said of it. A batch shares it with its views. */
public final class Provenance {
  private volatile @Nullable Origin origin;
  private volatile @Nullable UnderWay underWay;
  private volatile boolean edited;
  private volatile boolean isRecord;
  private volatile Gaps gaps = new Gaps("", "");
  private volatile @Nullable Map<String, Object> notes;

  /** The step that a searcher asked this batch for, and the seed of its solutions' own streams. */
  public record Origin(long step, long noiseSeed) {}

  /** An evaluation of the batch that has not ended. Any thread may ask it. */
  public interface UnderWay {
    /** The calls that are running. */
    int running();

    /** The results that are not in the batch yet. */
    List<Result> finished();
  }

  /** Why a batch that was read from a file has no ids, and no evals; empty if it has them. */
  public record Gaps(String ids, String evals) {}

  Provenance() {}

  public Gaps gaps() {
    return gaps;
  }

  public void setGaps(Gaps gaps) {
    this.gaps = gaps;
  }

  /** Whether the batch lists evaluations, so that its table shows their steps and durations. */
  public boolean isRecord() {
    return isRecord;
  }

  public void markAsRecord() {
    isRecord = true;
  }

  public @Nullable UnderWay underWay() {
    return underWay;
  }

  public void setUnderWay(@Nullable UnderWay underWay) {
    this.underWay = underWay;
  }

  /** Whether the values were set, or lent out to be changed, since the batch was made. */
  public boolean mayBeEdited() {
    return edited;
  }

  void noteEdit() {
    edited = true;
  }

  /** Null for a batch that no searcher asked for. */
  public @Nullable Origin origin() {
    return origin;
  }

  public void setOrigin(Origin origin) {
    this.origin = origin;
  }

  /** What the after-eval hooks returned for this batch; null before they have run. */
  public @Nullable Map<String, Object> notes() {
    return notes;
  }

  public void setNotes(Map<String, Object> notes) {
    this.notes = notes;
  }
}
