package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.EnumSet;

/** Annealing's small changes to a solution. Kinds that are accepted more are tried more. */
final class Moves implements Stateful {
  /** How many former neighbours each element of a permutation remembers. */
  private static final int REMEMBERED = 8;

  /** The tries of a kind after which its record has faded to a third. */
  private static final double MEMORY = 2_000;

  private enum Kind {
    /** Reverses a stretch of a permutation. */
    REVERSE,
    /** Carries up to three elements elsewhere. */
    CARRY,
    SWAP,
    /** Reverses a stretch so that two elements that once stood side by side do so again. */
    REVERSE_TO_REJOIN,
    CARRY_TO_REJOIN,
    /** Changes one variable. */
    ONE,
    /** Changes two, which can trade one item for another under a constraint. */
    TWO
  }

  private final Domain domain;
  private final Kind[] kinds;
  private final double[] lower;
  private final double[] upper;
  private final double[] width;
  private double[] successRates;

  /** For each element, those beside it in accepted solutions, the latest first. */
  private int[] neighbours;

  Moves(Domain domain) {
    this.domain = domain;
    kinds =
        domain.isPermutation()
            ? EnumSet.range(Kind.REVERSE, Kind.CARRY_TO_REJOIN).toArray(Kind[]::new)
            : new Kind[] {Kind.ONE, Kind.TWO};
    lower = domain.lower();
    upper = domain.upper();
    width = domain.span().width().toDoubles();
    successRates = new double[kinds.length];
    Arrays.fill(successRates, 0.1);
    neighbours = new int[domain.isPermutation() ? domain.length() * REMEMBERED : 0];
    Arrays.setAll(neighbours, place -> place / REMEMBERED);
  }

  /** About how many solutions are one move from a given one. */
  double reach() {
    return domain.isPermutation() ? 0.5 * domain.length() * domain.length() : domain.length();
  }

  int drawKind(Rng rng) {
    double left = rng.nextDouble() * Arrays.stream(successRates).sum();
    int kind = 0;
    while (kind < kinds.length - 1 && (left -= successRates[kind]) > 0) {
      kind++;
    }
    return rng.nextDouble() < 0.15 ? rng.nextInt(kinds.length) : kind;
  }

  void record(int kind, boolean changedTheFitness) {
    successRates[kind] += ((changedTheFitness ? 1 : 0) - successRates[kind]) / MEMORY;
  }

  double[] apply(int kind, double[] from, Rng rng) {
    double[] x = from.clone();
    int first = rng.nextInt(x.length);
    int second = x.length == 1 ? 0 : (first + 1 + rng.nextInt(x.length - 1)) % x.length;
    switch (kinds[kind]) {
      case REVERSE -> reverse(x, Math.min(first, second), Math.max(first, second));
      case CARRY -> carry(x, first, second, rng);
      case SWAP -> swap(x, first, second);
      case REVERSE_TO_REJOIN -> {
        int other = formerNeighbour(x, first, second, rng);
        int after = rng.nextInt(2);
        reverse(x, Math.min(first, other) + after, Math.max(first, other) + after - 1);
      }
      case CARRY_TO_REJOIN -> carry(x, first, formerNeighbour(x, first, second, rng), rng);
      case ONE -> change(x, first, rng);
      case TWO -> {
        change(x, first, rng);
        change(x, second, rng);
      }
    }
    if (Arrays.equals(x, from) && domain.isPermutation()) {
      swap(x, first, second);
    }
    return x;
  }

  /** The place of an element that once stood beside the one at {@code place}, but does not now. */
  private int formerNeighbour(double[] x, int place, int otherwise, Rng rng) {
    int element = neighbours[REMEMBERED * (int) x[place] + 2 + rng.nextInt(REMEMBERED - 2)];
    int found = 0;
    while (found < x.length && x[found] != element) {
      found++;
    }
    return found < x.length && Math.abs(found - place) > 1 ? found : otherwise;
  }

  /** Notes which elements stand side by side in a solution that was accepted. */
  void accepted(double[] x) {
    for (int place = 1; place < x.length && domain.isPermutation(); place++) {
      remember((int) x[place], (int) x[place - 1]);
      remember((int) x[place - 1], (int) x[place]);
    }
  }

  private void remember(int element, int neighbour) {
    int start = element * REMEMBERED;
    int age = 0;
    while (age < REMEMBERED - 1 && neighbours[start + age] != neighbour) {
      age++;
    }
    System.arraycopy(neighbours, start, neighbours, start + 1, age);
    neighbours[start] = neighbour;
  }

  /** Moves the element at {@code from}, and up to two behind it, beside the one at {@code to}. */
  private static void carry(double[] x, int from, int to, Rng rng) {
    int count = Math.min(1 + rng.nextInt(3), Math.abs(to - from));
    boolean beyond = rng.nextBoolean();
    if (from < to) {
      int end = beyond ? to : to - 1;
      reverse(x, from, end);
      reverse(x, from, end - count);
      if (beyond) {
        reverse(x, end - count + 1, end);
      }
    } else {
      int end = beyond ? to : Math.min(from, to + 1);
      reverse(x, end, from);
      reverse(x, end + count, from);
      if (beyond) {
        reverse(x, end, end + count - 1);
      }
    }
  }

  private static void reverse(double[] x, int from, int to) {
    for (int i = from, j = to; i < j; i++, j--) {
      swap(x, i, j);
    }
  }

  private static void swap(double[] x, int i, int j) {
    double kept = x[i];
    x[i] = x[j];
    x[j] = kept;
  }

  /** A number moves by anything from its whole range down to a small part of it. */
  private void change(double[] x, int i, Rng rng) {
    double step;
    if (domain.kind(i) == Domain.Kind.REAL) {
      step = width[i] * Math.pow(1e-4, rng.nextDouble()) * rng.nextGaussian();
    } else if (domain.isChoice(i)) {
      step = (x[i] + 1 + rng.nextInt(Math.max(1, (int) width[i]))) % (width[i] + 1) - x[i];
    } else {
      step = Math.floor(Math.pow(width[i] + 1, rng.nextDouble())) * (rng.nextBoolean() ? 1 : -1);
    }
    boolean blocked = x[i] == (step > 0 ? upper[i] : lower[i]);
    x[i] = Math.max(lower[i], Math.min(upper[i], x[i] + (blocked ? -step : step)));
  }

  @Override
  public void visit(State state) {
    successRates = state.numbers("success_rates", successRates);
    neighbours = state.integers("neighbours", neighbours);
  }
}
