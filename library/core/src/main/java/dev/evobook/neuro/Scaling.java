package dev.evobook.neuro;

import ai.djl.MalformedModelException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.norm.BatchNorm;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;

/** An observation normalization at one moment: (observation - mean) * factor. */
final class Scaling implements Serializable {
  private static final long serialVersionUID = 1;

  /** The default of DJL's BatchNorm. */
  private static final float EPSILON = 1e-5f;

  private final double[] mean;
  private final double[] factor;

  Scaling(double[] mean, double[] factor) {
    this.mean = mean;
    this.factor = factor;
  }

  double mean(int index) {
    return mean[index];
  }

  double apply(int index, double observed) {
    return (observed - mean[index]) * factor[index];
  }

  NDArray apply(NDArray observations, Network network) {
    return observations.sub(array(network, mean)).mul(array(network, factor));
  }

  /** The same map as a layer that DJL has itself, so that loading it needs none of our code. */
  Block toBlock(Network network) throws IOException, MalformedModelException {
    NDArray scale = array(network, factor);
    NDArray variance = scale.pow(-2);
    Block layer = BatchNorm.builder().optEpsilon(EPSILON).build();
    layer.initialize(network.manager(), scale.getDataType(), new Shape(1, mean.length));
    Map<String, NDArray> values =
        Map.of(
            "runningMean", array(network, mean),
            "runningVar", variance,
            // It cancels the layer's epsilon, which would drown observations in small units.
            "gamma", variance.add(EPSILON).sqrt().mul(scale),
            "beta", scale.zerosLike());
    for (var entry : values.entrySet()) {
      Architecture.replace(layer.getParameters().get(entry.getKey()), entry.getValue());
    }
    return layer;
  }

  private static NDArray array(Network network, double[] values) {
    return network.array(new Shape(values.length), values);
  }
}
