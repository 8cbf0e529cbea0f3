package dev.evobook.internal.random;

import dev.evobook.internal.support.Checks;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A xoshiro256++ stream whose state can be saved, and from which numbered streams derive. */
public final class Rng implements RandomGenerator {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private final XoShiRo256PlusPlus source;
  private final ZigguratSampler.NormalizedGaussian gaussian;
  private final ZigguratSampler.Exponential exponential;

  public Rng(long seed) {
    source =
        new XoShiRo256PlusPlus(derive(seed, 0), derive(seed, 1), derive(seed, 2), derive(seed, 3));
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
    exponential = ZigguratSampler.Exponential.of(source);
  }

  /** The seed of stream number {@code index} under {@code seed}: SplitMix64's output there. */
  public static long derive(long seed, long index) {
    long bits = seed + (index + 1) * GOLDEN_GAMMA;
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  @Override
  public long nextLong() {
    return source.nextLong();
  }

  @Override
  public double nextDouble() {
    return (nextLong() >>> 11) * 0x1.0p-53;
  }

  /** Multiply and shift: no hidden state, and the same on every JDK. The bias is below 2^-32. */
  @Override
  public int nextInt(int bound) {
    Checks.atLeast("The bound", bound, 1);
    return (int) Math.multiplyHigh(nextLong() >>> 1, 2L * bound);
  }

  @Override
  public double nextGaussian() {
    return gaussian.sample();
  }

  @Override
  public double nextExponential() {
    return exponential.sample();
  }

  /** The numbers 0 to count - 1 in random order. */
  public int[] permutation(int count) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int other = nextInt(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }

  public byte[] state() {
    return ((RandomProviderDefaultState) source.saveState()).getState();
  }

  public void setState(byte[] state) {
    source.restoreState(new RandomProviderDefaultState(state));
  }
}
