package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.ndarray.types.SparseFormat;
import dev.evobook.internal.memory.GuardedArray;
import dev.evobook.internal.memory.Reclaimer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An array on the CPU that gets its tensor only when PyTorch is first asked for it. Until then its
 * content is on the heap, and afterwards it is an ordinary array.
 *
 * <p>PyTorch may edit a tensor in place, so an array that depends on another, as a view or a step
 * not yet applied does, gets its tensor at the same moment, and from that one.
 */
abstract class DeferredTensor extends GuardedArray {
  private final List<Dependent> dependents = new ArrayList<>(0);

  /** The array that this one depends on in the end, whose lock guards them all. */
  private final DeferredTensor root;

  private final Supplier<NDArray> rootMaker;
  private volatile @Nullable HeapContent content;
  private boolean kept;

  private record Dependent(DeferredTensor array, UnaryOperator<NDArray> derivation) {}

  /** An array that depends on no other, and will get its tensor from the maker. */
  DeferredTensor(NDManager manager, HeapContent content, Supplier<NDArray> maker) {
    super(manager);
    this.content = content;
    this.root = this;
    this.rootMaker = maker;
  }

  /** An array for the parent to {@link #link}. */
  DeferredTensor(DeferredTensor parent, HeapContent content) {
    super(parent.getManager());
    this.content = content;
    this.root = parent.root;
    this.rootMaker = parent.rootMaker;
  }

  /** Null once the array has a tensor, or is closed. */
  final @Nullable HeapContent content() {
    return content;
  }

  /** Takes a new array as a dependent, unless it is too late for that. */
  final boolean link(DeferredTensor array, UnaryOperator<NDArray> derivation) {
    synchronized (root) {
      // A kept array lives long, and would gather dependents without end.
      if (content == null || kept) {
        return false;
      }
      return dependents.add(new Dependent(array, derivation));
    }
  }

  @Override
  public final Long getHandle() {
    if (content != null) {
      synchronized (root) {
        if (kept && content instanceof SmallValues values) {
          receive(values.toTensor(getManager()));
        } else if (content != null) {
          root.receive(rootMaker.get());
        }
      }
    }
    return super.getHandle();
  }

  private void receive(NDArray tensor) {
    for (Dependent dependent : dependents) {
      DeferredTensor array = dependent.array;
      if (!array.kept && (array.content != null || !array.dependents.isEmpty())) {
        array.receive(dependent.derivation.apply(tensor));
      }
    }
    dependents.clear();
    if (content != null) {
      takeHandle(tensor);
      content = null;
      if (kept) {
        Reclaimer.adopt(this);
      }
    }
    tensor.close();
  }

  @Override
  protected final boolean canOutliveOnHeap() {
    synchronized (root) {
      if (content instanceof SmallValues && dependents.isEmpty()) {
        kept = true;
      }
      return kept && content != null;
    }
  }

  @Override
  public final void intern(NDArray replaced) {
    Long unused = getHandle();
    if (replaced instanceof DeferredTensor deferred) {
      unused = deferred.getHandle();
    }
    super.intern(replaced);
  }

  @Override
  public final void close() {
    synchronized (root) {
      content = null;
    }
    super.close();
  }

  @Override
  public final boolean isReleased() {
    return content == null && super.isReleased();
  }

  @Override
  public final Shape getShape() {
    HeapContent now = content;
    return now != null ? now.shape() : super.getShape();
  }

  @Override
  public final DataType getDataType() {
    HeapContent now = content;
    return now != null ? now.type() : super.getDataType();
  }

  @Override
  public final Device getDevice() {
    return content != null ? Device.cpu() : super.getDevice();
  }

  @Override
  public final SparseFormat getSparseFormat() {
    return content != null ? SparseFormat.DENSE : super.getSparseFormat();
  }

  @Override
  public final boolean hasGradient() {
    return content == null && super.hasGradient();
  }
}
