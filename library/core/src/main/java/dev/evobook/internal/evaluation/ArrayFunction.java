package dev.evobook.internal.evaluation;

import ai.djl.ndarray.NDArray;
import java.io.Serializable;

/** A function of NDArrays. It is serializable so that it can travel to other JVMs. */
public interface ArrayFunction extends Serializable {
  NDArray evaluate(NDArray x) throws Exception;
}
