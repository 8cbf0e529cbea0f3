package dev.evobook.internal.memory;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.engine.PtNDManager;
import java.nio.Buffer;

/** An array given to users: it says why it was freed, and bulk writes stay in its storage. */
public class GuardedArray extends PtNDArray {
  private String freedBecause = ArrayScope.FREED;

  private GuardedArray(PtNDManager manager, long handle) {
    super(manager, handle);
  }

  /** An array with no tensor yet. */
  @SuppressWarnings("this-escape")
  protected GuardedArray(NDManager manager) {
    super((PtNDManager) manager, 0);
    handle.set(null);
  }

  /** Gives an array with no tensor that of {@code source}. */
  protected final void takeHandle(NDArray source) {
    handle.set(DjlInternals.handleOf(source).getAndSet(null));
    DjlInternals.unscope(source);
  }

  /** Asked of an array that is to be kept: whether it needs no native memory for that. */
  protected boolean canOutliveOnHeap() {
    return false;
  }

  /** Takes over the tensor of {@code source}, which is closed. */
  public static GuardedArray takeOver(NDArray source, NDManager manager) {
    long handle = DjlInternals.handleOf(source).getAndSet(null);
    DjlInternals.unscope(source);
    source.close();
    return new GuardedArray((PtNDManager) manager, handle);
  }

  public void free(String explanation) {
    freedBecause = explanation;
    close();
  }

  @Override
  public Long getHandle() {
    if (isReleased()) {
      throw new IllegalStateException(freedBecause);
    }
    return super.getHandle();
  }

  /** DJL would point this array at new storage, and the write would miss the batch behind it. */
  @Override
  public void set(Buffer buffer) {
    try (NDArray source = getManager().create(buffer, getShape(), getDataType())) {
      set(new NDIndex("..."), source.toDevice(getDevice(), false));
    }
  }
}
