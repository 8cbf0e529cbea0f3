package dev.evobook.internal.matrix;

import dev.evobook.internal.random.Rng;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.stream.IntStream;

/**
 * Standard normal floats by the Box-Muller transform, a block at a time. Every loop is a little
 * plain arithmetic on whole arrays, which the JIT turns into vector instructions: random bits come
 * from a hash of the block's key and the place in it, and the logarithm, sine and cosine from their
 * series. With 23 random bits in the radius, no value lies beyond 5.8.
 */
final class FloatGaussian {
  /** Values are made up to this many at a time. */
  static final int BLOCK = 2048;

  /** With this padding the arrays align alike, and do not compete for the same cache sets. */
  private static final int PADDED = BLOCK / 2 + 76;

  private static final int ONE = Float.floatToRawIntBits(1);
  private static final int ROOT_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  private static final int MANTISSA = (1 << 23) - 1;

  /** Places that already differ in about half their bits need less hashing than 0, 1, 2 would. */
  private final int[] places =
      IntStream.range(0, PADDED).map(i -> (int) Rng.derive(0, i)).toArray();

  private final int[] bits = new int[PADDED];
  private final int[] work = new int[PADDED];
  private final float[] radii = new float[PADDED];
  private final float[] cosines = new float[PADDED];
  private final float[] sines = new float[PADDED];
  private final ByteBuffer memory =
      ByteBuffer.allocateDirect(PADDED * Float.BYTES).order(ByteOrder.nativeOrder());
  private final IntBuffer asInts = memory.asIntBuffer();
  private final FloatBuffer asFloats = memory.asFloatBuffer();

  /** The values depend on the seed and the array's length alone. */
  void fill(long seed, float[] out) {
    for (int at = 0, count; at < out.length; at += count) {
      count = Math.min(BLOCK, out.length - at);
      int pairs = (count + 1) / 2;
      makeRadii(Rng.derive(seed, at), pairs);
      makeAngles(Rng.derive(seed, at + 1L), pairs);
      System.arraycopy(cosines, 0, out, at, pairs);
      System.arraycopy(sines, 0, out, at + pairs, count - pairs);
    }
  }

  /** The radius is sqrt(-2 ln u), with u = m 2^e and m between the roots of 1/2 and 2. */
  private void makeRadii(long key, int pairs) {
    uniformFromOneToTwo(key, pairs, radii);
    for (int i = 0; i < pairs; i++) {
      radii[i] = (2 - radii[i]) - 0x1p-24f;
    }
    asFloats.put(0, radii, 0, pairs);
    asInts.get(0, work, 0, pairs);
    for (int i = 0; i < pairs; i++) {
      bits[i] = ((work[i] - ROOT_HALF) & MANTISSA) + ROOT_HALF;
    }
    reinterpret(pairs, cosines);
    for (int i = 0; i < pairs; i++) {
      bits[i] = ((work[i] - ROOT_HALF) >> 23) + 0x4b400000; // the bits of 1.5 * 2^23 + e
    }
    reinterpret(pairs, sines);
    for (int i = 0; i < pairs; i++) {
      float s = (cosines[i] - 1) / (cosines[i] + 1);
      float t = s * s;
      cosines[i] = s * (4 + t * (4f / 3 + t * (4f / 5 + t * (4f / 7)))); // 2 ln m = 4 artanh s
    }
    for (int i = 0; i < pairs; i++) {
      radii[i] = (float) Math.sqrt((0x1.8p23f - sines[i]) * 1.3862944f - cosines[i]);
    }
  }

  /** The series converge fast for half the angle, which is then doubled. */
  private void makeAngles(long key, int pairs) {
    uniformFromOneToTwo(key, pairs, sines);
    for (int i = 0; i < pairs; i++) {
      float x = (sines[i] - 1.5f) * (float) Math.PI;
      float t = x * x;
      cosines[i] =
          1
              + t
                  * (-1f / 2
                      + t * (1f / 24 + t * (-1f / 720 + t * (1f / 40320 - t * (1f / 3628800)))));
    }
    for (int i = 0; i < pairs; i++) {
      float x = (sines[i] - 1.5f) * (float) Math.PI;
      float t = x * x;
      sines[i] = x * (2 + t * (-2f / 6 + t * (2f / 120 + t * (-2f / 5040 + t * (2f / 362880)))));
    }
    for (int i = 0; i < pairs; i++) {
      float cosine = cosines[i];
      float radius = radii[i];
      sines[i] *= cosine * radius;
      cosines[i] = (2 * cosine * cosine - 1) * radius;
    }
  }

  /** Three rounds of multiplying and shifting, with the constants of MurmurHash3 and xxHash. */
  private void uniformFromOneToTwo(long key, int pairs, float[] out) {
    int low = (int) key;
    int high = (int) (key >>> 32);
    for (int i = 0; i < pairs; i++) {
      int x = (places[i] ^ low) * 0x85ebca6b;
      x = ((x ^ (x >>> 16)) + high) * 0xc2b2ae35;
      bits[i] = ONE | (((x ^ (x >>> 15)) * 0x9e3779b1) >>> 9);
    }
    reinterpret(pairs, out);
  }

  /**
   * Two copies of memory are faster than Float.intBitsToFloat, which Java 17 does not vectorize.
   */
  private void reinterpret(int pairs, float[] out) {
    asInts.put(0, bits, 0, pairs);
    asFloats.get(0, out, 0, pairs);
  }
}
