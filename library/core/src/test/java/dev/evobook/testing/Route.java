package dev.evobook.testing;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.memory.Devices;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import java.util.function.Supplier;

/** The two ways in which a problem computes: the tuned CPU code, and the plain arrays of CUDA. */
public enum Route {
  TUNED,
  PLAIN_ARRAYS;

  public Problem build(ProblemBuilder builder) {
    return during(() -> (isOnGpu() ? builder.device("cuda") : builder).build());
  }

  /**
   * Plain arrays are on a GPU wherever there is one, real or {@linkplain PretendGpus pretended}.
   */
  public boolean isOnGpu() {
    return this == PLAIN_ARRAYS && Devices.gpuCount() > 0;
  }

  public <T> T during(Supplier<T> make) {
    System.setProperty(Backend.PLAIN_ARRAYS, Boolean.toString(this == PLAIN_ARRAYS));
    try {
      return make.get();
    } finally {
      System.clearProperty(Backend.PLAIN_ARRAYS);
    }
  }
}
