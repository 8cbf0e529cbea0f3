package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import dev.evobook.decorator.PassInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PassInfoTest {
  @PassInfo
  private static class MarkedClass implements NetworkFactory {
    private static final long serialVersionUID = 1;

    @Override
    public Block create() {
      return unmarked();
    }
  }

  private static final class Heir extends MarkedClass {
    private static final long serialVersionUID = 1;
  }

  private static final class MarkedMethod implements NetworkFactory {
    private static final long serialVersionUID = 1;

    @PassInfo
    @Override
    public Block create() {
      return unmarked();
    }
  }

  private static final class Policy extends SequentialBlock {
    @PassInfo
    Policy() {
      add(unmarked());
    }
  }

  @PassInfo
  private static Block marked() {
    return unmarked();
  }

  private static Block unmarked() {
    return Nets.linear(NetworkFactory.info().actLength());
  }

  static Stream<NetworkFactory> factories() {
    return Stream.of(
        new MarkedClass(),
        new Heir(),
        new MarkedMethod(),
        PassInfoTest::marked,
        Policy::new,
        NetworkFactory.passInfo(info -> Nets.linear(info.actLength())));
  }

  @ParameterizedTest
  @MethodSource("factories")
  void oneFactoryFitsEveryTask(NetworkFactory factory) {
    assertThat(PolicyProblem.of(new CartPole(), factory).build().solutionLength())
        .isEqualTo(4 * 2 + 2);
    assertThat(PolicyProblem.of(new Pendulum(), factory).build().solutionLength()).isEqualTo(3 + 1);
    assertThat(
            SupervisedProblem.of(factory, new double[2][5], new double[2][3])
                .build()
                .solutionLength())
        .isEqualTo(5 * 3 + 3);
  }

  @Test
  void theFactsAreTheSpacesShapes() {
    List<TaskInfo> passed = new ArrayList<>();
    PolicyProblem.of(
            new Ramp(),
            NetworkFactory.passInfo(
                info -> {
                  passed.add(info);
                  return Nets.linear(1);
                }))
        .build();
    assertThat(passed.get(0))
        .hasToString("obs_length 3, obs_shape (3, 1), act_length 1, act_shape (1)");
  }

  @Test
  void anUnmarkedFactoryGetsNothing() {
    assertThatThrownBy(() -> PolicyProblem.of(new CartPole(), PassInfoTest::unmarked).build())
        .hasMessageContaining("marked @PassInfo");
    assertThatThrownBy(NetworkFactory::info).hasMessageContaining("marked @PassInfo");
  }
}
