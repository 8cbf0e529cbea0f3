package dev.evobook.internal.array;

import dev.evobook.internal.random.Rng;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;

/**
 * Standard normal floats by the Box-Muller transform, a block at a time. Every loop is plain
 * arithmetic on whole arrays, which the JIT turns into vector instructions: random bits come from a
 * hash of the row's seed and the column, and the logarithm, sine and cosine from their series. With
 * 23 random bits in the radius, no value lies beyond 5.8.
 */
final class FloatGaussian {
  private static final int BLOCK = 1024;
  private static final int ONE = Float.floatToRawIntBits(1);
  private static final int ROOT_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  private static final int MANTISSA = (1 << 23) - 1;
  private static final int[] COUNTING = Sorting.range(BLOCK);

  private final int[] counters = new int[BLOCK];
  private final int[] lowKeys = new int[BLOCK];
  private final int[] highKeys = new int[BLOCK];
  private final int[] bits = new int[BLOCK];
  private final int[] work = new int[BLOCK];
  private final float[] radii = new float[BLOCK];
  private final float[] cosines = new float[BLOCK];
  private final float[] sines = new float[BLOCK];
  private final ByteBuffer memory =
      ByteBuffer.allocateDirect(BLOCK * Float.BYTES).order(ByteOrder.nativeOrder());
  private final IntBuffer asInts = memory.asIntBuffer();
  private final FloatBuffer asFloats = memory.asFloatBuffer();

  private long seed;
  private int pairs;
  private int row;
  private int pair;
  private int used;

  /**
   * Starts at row {@code first} of the noise under the seed, in rows of twice {@code pairsInARow}.
   */
  void start(long newSeed, int first, int pairsInARow) {
    seed = newSeed;
    pairs = pairsInARow;
    row = first;
    pair = 0;
    used = BLOCK;
  }

  /** The next row. It depends on the seed and its index alone. */
  void next(float[] out) {
    for (int filled = 0; filled < pairs; ) {
      if (used == BLOCK) {
        lineUp();
        makeRadii();
        makeAngles();
        used = 0;
      }
      int count = Math.min(pairs - filled, BLOCK - used);
      System.arraycopy(cosines, used, out, filled, count);
      System.arraycopy(sines, used, out, pairs + filled, count);
      used += count;
      filled += count;
    }
  }

  /** Gives each place of the block its row's seed and its position in the row. */
  private void lineUp() {
    for (int at = 0; at < BLOCK; ) {
      int count = Math.min(pairs - pair, BLOCK - at);
      long key = Rng.derive(seed, row);
      Arrays.fill(lowKeys, at, at + count, (int) key + pair);
      Arrays.fill(highKeys, at, at + count, (int) (key >>> 32));
      System.arraycopy(COUNTING, 0, counters, at, count);
      at += count;
      pair = (pair + count) % pairs;
      row += pair == 0 ? 1 : 0;
    }
    for (int i = 0; i < BLOCK; i++) {
      counters[i] += lowKeys[i];
    }
    mix(counters);
  }

  /** The radius is sqrt(-2 ln u), with u = m 2^e and m between the roots of 1/2 and 2. */
  private void makeRadii() {
    uniformFromOneToTwo(0, radii);
    for (int i = 0; i < BLOCK; i++) {
      radii[i] = (2 - radii[i]) - 0x1p-24f;
    }
    asFloats.put(0, radii);
    asInts.get(0, work);
    for (int i = 0; i < BLOCK; i++) {
      bits[i] = ((work[i] - ROOT_HALF) & MANTISSA) + ROOT_HALF;
    }
    reinterpret(bits, cosines);
    for (int i = 0; i < BLOCK; i++) {
      bits[i] = ((work[i] - ROOT_HALF) >> 23) + 0x4b400000; // the bits of 1.5 * 2^23 + e
    }
    reinterpret(bits, sines);
    for (int i = 0; i < BLOCK; i++) {
      cosines[i] = (cosines[i] - 1) / (cosines[i] + 1);
    }
    for (int i = 0; i < BLOCK; i++) {
      float t = cosines[i] * cosines[i];
      cosines[i] *= 4 + t * (4f / 3 + t * (4f / 5 + t * (4f / 7))); // 2 ln m = 4 artanh s
    }
    for (int i = 0; i < BLOCK; i++) {
      radii[i] = (float) Math.sqrt((0x1.8p23f - sines[i]) * 1.3862944f - cosines[i]);
    }
  }

  /** The series converge fast for half the angle, which is then doubled. */
  private void makeAngles() {
    uniformFromOneToTwo(0x9e3779b9, sines);
    for (int i = 0; i < BLOCK; i++) {
      sines[i] = (sines[i] - 1.5f) * (float) Math.PI;
    }
    for (int i = 0; i < BLOCK; i++) {
      float t = sines[i] * sines[i];
      cosines[i] =
          1
              + t
                  * (-1f / 2
                      + t * (1f / 24 + t * (-1f / 720 + t * (1f / 40320 - t * (1f / 3628800)))));
    }
    for (int i = 0; i < BLOCK; i++) {
      float t = sines[i] * sines[i];
      sines[i] *= 2 + t * (-2f / 6 + t * (2f / 120 + t * (-2f / 5040 + t * (2f / 362880))));
    }
    for (int i = 0; i < BLOCK; i++) {
      sines[i] *= cosines[i] * radii[i];
    }
    for (int i = 0; i < BLOCK; i++) {
      cosines[i] = (2 * cosines[i] * cosines[i] - 1) * radii[i];
    }
  }

  private void uniformFromOneToTwo(int stream, float[] out) {
    for (int i = 0; i < BLOCK; i++) {
      bits[i] = (counters[i] ^ highKeys[i]) + stream;
    }
    mix(bits);
    for (int i = 0; i < BLOCK; i++) {
      bits[i] = ONE | (bits[i] >>> 9);
    }
    reinterpret(bits, out);
  }

  /** The finalizer of MurmurHash3. */
  private static void mix(int[] values) {
    for (int i = 0; i < BLOCK; i++) {
      values[i] = (values[i] ^ (values[i] >>> 16)) * 0x85ebca6b;
    }
    for (int i = 0; i < BLOCK; i++) {
      int x = (values[i] ^ (values[i] >>> 13)) * 0xc2b2ae35;
      values[i] = x ^ (x >>> 16);
    }
  }

  /**
   * Two copies of memory are faster than Float.intBitsToFloat, which Java 17 does not vectorize.
   */
  private void reinterpret(int[] from, float[] to) {
    asInts.put(0, from);
    asFloats.get(0, to);
  }
}
