package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.Blocks;
import ai.djl.nn.LambdaBlock;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.nn.norm.Dropout;
import ai.djl.training.ParameterStore;
import ai.djl.util.PairList;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.solution.SolutionBatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BatchedPoliciesTest {
  private static final int SOLUTIONS = 7;
  private static final int EPISODES = 3;

  static Stream<Arguments> networks() {
    Map<String, NetworkFactory> mlps = new LinkedHashMap<>();
    mlps.put("linear", NetworkFactory.mlp());
    mlps.put("deep", NetworkFactory.mlp(33, 20));
    mlps.put(
        "nested, no bias",
        () ->
            new SequentialBlock()
                .add(Blocks.batchFlattenBlock())
                .add(Nets.around(Dropout.builder().build(), 4))
                .add(Linear.builder().setUnits(2).optBias(false).build())
                .addSingleton(x -> x.tanh().mul(2)));
    mlps.put("relu by reference", () -> Nets.around(LambdaBlock.singleton(Activation::relu), 2));
    mlps.put("misnamed", () -> Nets.around(LambdaBlock.singleton(Activation::sigmoid, "Tanh"), 2));
    List<Supplier<Block>> activations =
        List.of(
            Activation::reluBlock,
            Activation::relu6Block,
            Activation::softSignBlock,
            Activation::softPlusBlock,
            Activation::seluBlock,
            Activation::geluBlock,
            Activation::mishBlock,
            () -> Activation.swishBlock(1),
            () -> Activation.eluBlock(0.7f),
            () -> Activation.leakyReluBlock(0.1f));
    activations.forEach(
        activation ->
            mlps.put(
                ((LambdaBlock) activation.get()).getName(),
                () -> Nets.around(activation.get(), 2)));
    Map<String, NetworkFactory> others = new LinkedHashMap<>();
    others.put("softmax", () -> Nets.around(LambdaBlock.singleton(x -> x.softmax(1)), 2));
    others.put("wide clip", () -> Nets.around(LambdaBlock.singleton(x -> x.clip(-1000, 1000)), 2));
    others.put("batch norm", () -> Nets.around(BatchNorm.builder().build(), 2));
    others.put("own forward", Doubling::new);
    return Stream.concat(mlps.entrySet().stream(), others.entrySet().stream())
        .map(one -> Arguments.of(one.getKey(), one.getValue(), mlps.containsKey(one.getKey())));
  }

  private static final class Doubling extends SequentialBlock {
    Doubling() {
      add(Nets.linear(2));
    }

    @Override
    protected NDList forwardInternal(
        ParameterStore store, NDList inputs, boolean training, PairList<String, Object> options) {
      return new NDList(super.forwardInternal(store, inputs, training, options).head().mul(2));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("networks")
  void aPopulationGivesWhatEachBlockGivesAlone(
      String name, NetworkFactory factory, boolean batched) {
    for (DataType type : List.of(DataType.FLOAT64, DataType.FLOAT32)) {
      PolicyProblem problem =
          PolicyProblem.of(new CartPole(), factory)
              .normalizeObservations(false)
              .dataType(type)
              .seed(1)
              .build();
      Mlp mlp = Mlp.of(problem.architecture);
      assertThat(mlp != null).as(name + " is batched").isEqualTo(batched);
      SolutionBatch population = problem.generateBatch(SOLUTIONS);
      List<Block> blocks =
          IntStream.range(0, SOLUTIONS)
              .mapToObj(i -> problem.network(population.get(i)).toBlock())
              .toList();
      double[][] inputs =
          Policies.rows(problem.makeGaussian(SOLUTIONS * EPISODES, 4), SOLUTIONS * EPISODES);
      for (boolean onHeap : new boolean[] {true, false}) {
        double[][] outputs =
            ArrayScope.call(
                () -> {
                  Policies policies =
                      Policies.of(problem.architecture, mlp, population.values(), EPISODES, onHeap);
                  policies.forward(inputs); // An earlier step must leave nothing behind.
                  return policies.forward(inputs);
                });
        for (int row = 0; row < inputs.length; row++) {
          assertThat(outputs[row])
              .containsExactly(
                  Nets.forward(blocks.get(row / EPISODES), problem.manager(), type, inputs[row]),
                  within(Nets.tolerance(type)));
        }
      }
    }
  }
}
