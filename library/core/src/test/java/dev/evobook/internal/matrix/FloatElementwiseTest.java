package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FloatElementwiseTest {
  private static float[] apply(Unary function, float... angles) {
    float[] out = new float[angles.length];
    FloatElementwise.apply(function, angles, out);
    return out;
  }

  @ParameterizedTest
  @EnumSource(names = {"SIN", "COS"})
  void aWaveIsWithinTwoRoundingsOfOneAtAnyAngleAndNeverBeyondOne(Unary function) {
    Random random = new Random(1);
    float[] angles = new float[400_000];
    for (int i = 0; i < angles.length; i += 2) {
      angles[i] = (float) (random.nextGaussian() * Math.pow(10, random.nextInt(12) - 3));
      angles[i + 1] = (float) (random.nextInt(5000) * Math.PI / 2 + random.nextGaussian() * 1e-3);
    }
    float[] found = apply(function, angles);
    double error = 0;
    double highest = 0;
    for (int i = 0; i < angles.length; i++) {
      double expected = function == Unary.SIN ? Math.sin(angles[i]) : Math.cos(angles[i]);
      error = Math.max(error, Math.abs(found[i] - expected));
      highest = Math.max(highest, Math.abs(found[i]));
    }
    assertThat(error).isLessThan(2 * Math.ulp(1f));
    assertThat(highest).isEqualTo(1);
  }

  @Test
  void anOptimumAtZeroIsExactAndWhatIsNotFiniteGivesNaN() {
    float[] angles = {0, 1e-20f, Float.NaN, Float.NEGATIVE_INFINITY};
    assertThat(apply(Unary.SIN, angles)).containsExactly(0, 1e-20f, Float.NaN, Float.NaN);
    assertThat(apply(Unary.COS, angles)).containsExactly(1, 1, Float.NaN, Float.NaN);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 50, 99})
  void oneLargeAngleAmongSmallOnesIsNoticed(int place) {
    float[] angles = new float[100];
    angles[place] = -1e9f;
    assertThat(apply(Unary.SIN, angles)[place]).isEqualTo((float) Math.sin(-1e9));
  }

  @ParameterizedTest
  @ValueSource(ints = {1024, 1031, 2500})
  void aSumByEighthsCountsEachValueOnce(int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = i + 1;
    }
    assertThat(FloatElementwise.sumByEighths(values, new float[length / 8], new float[length / 8]))
        .isEqualTo(length * (length + 1) / 2.0);
  }
}
