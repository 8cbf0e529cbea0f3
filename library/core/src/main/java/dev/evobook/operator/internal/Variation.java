package dev.evobook.operator.internal;

import dev.evobook.internal.Checks;
import dev.evobook.internal.Text;
import dev.evobook.internal.array.Chance;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.problem.internal.Domain;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a crossover or a mutation is inside. Rows 2i and 2i + 1 are a crossover's pair. */
public record Variation(Kind kind, double parameter, double probability, @Nullable RowRule code) {
  /** Stands for the probability 1 / length, at most one half. */
  public static final double BY_LENGTH = -1;

  /** The names are part of the file format. */
  public enum Kind {
    ONE_POINT,
    TWO_POINT,
    UNIFORM,
    SBX,
    ORDER,
    OWN_CROSSOVER,
    GAUSSIAN,
    POLYNOMIAL,
    RESET,
    BIT_FLIP,
    SWAP,
    INVERSION,
    SHIFT,
    OWN_MUTATION
  }

  public Variation withProbability(double chosen) {
    return new Variation(kind, parameter, Checks.between("probability", chosen, 0, 1), code);
  }

  /** The rows after the operator. They may still need rounding and the bounds. */
  public Matrix apply(Matrix rows, Domain domain, Rng rng) {
    double share = probability == BY_LENGTH ? Math.min(0.5, 1.0 / rows.cols()) : probability;
    if (share == 0) {
      return rows;
    }
    Chance chance = new Chance(rows.backend(), rng);
    return switch (kind) {
      case ONE_POINT -> new Crossings(rows, share, chance).onePoint();
      case TWO_POINT -> new Crossings(rows, share, chance).twoPoint();
      case UNIFORM -> new Crossings(rows, share, chance).uniform();
      case SBX -> new Crossings(rows, share, chance).sbx(parameter);
      case GAUSSIAN -> new Mutations(rows, domain, share, chance).gaussian(parameter);
      case POLYNOMIAL -> new Mutations(rows, domain, share, chance).polynomial(parameter);
      case RESET -> new Mutations(rows, domain, share, chance).reset();
      case BIT_FLIP -> new Mutations(rows, domain, share, chance).bitFlip();
      case ORDER -> Orderings.cross(rows, share, chance);
      case SWAP -> new Orderings(rows, share, chance).swap();
      case INVERSION -> new Orderings(rows, share, chance).invert();
      case SHIFT -> new Orderings(rows, share, chance).shift();
      case OWN_CROSSOVER ->
          RowRule.apply(checked("crossover", domain), domain.repair(rows), 2, share, rng);
      case OWN_MUTATION ->
          RowRule.apply(checked("mutation", domain), domain.repair(rows), 1, share, rng);
    };
  }

  /** Refuses variables that the operator would spoil or that it is not made for. */
  public Variation requireFits(Domain domain) {
    boolean reorders =
        kind == Kind.ORDER || kind == Kind.SWAP || kind == Kind.INVERSION || kind == Kind.SHIFT;
    if (code != null) {
      return this;
    } else if (domain.isPermutation() && !reorders) {
      throw misfit(
          "would spoil a permutation: use Crossover.order(), and Mutation.inversion(), shift() or swap().");
    } else if (reorders && !domain.isPermutation()) {
      throw misfit(
          "is for permutations: declare the problem with permutation(), or use Crossover.sbx(15) and Mutation.polynomial(20).");
    } else if (kind == Kind.BIT_FLIP && !Candidates.areBinary(domain)) {
      throw misfit(
          "is for binary variables: declare the problem with binary(), or use Mutation.reset().");
    }
    return this;
  }

  /** Passes the operator through a checkpoint. A user's own is code, which the receiver brings. */
  public Variation visit(State state) {
    Kind saved = state.choice("kind", kind);
    boolean own = saved == Kind.OWN_CROSSOVER || saved == Kind.OWN_MUTATION;
    if (own && saved != kind) {
      throw missingCode(saved == Kind.OWN_CROSSOVER ? "crossover" : "mutation");
    }
    return new Variation(
        saved,
        state.number("parameter", parameter),
        state.number("probability", probability),
        own ? code : null);
  }

  @Override
  public String toString() {
    return name()
        + (parameter == 0 ? "" : " " + Text.number(parameter))
        + " with probability "
        + (probability == BY_LENGTH ? "1 / length" : Text.number(probability));
  }

  static IllegalArgumentException missingCode(String role) {
    return new IllegalArgumentException(
        "it was saved with a "
            + role
            + " of your own, which a file cannot hold: give this searcher the same with "
            + role
            + "(...)");
  }

  private String name() {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private IllegalArgumentException misfit(String advice) {
    return new IllegalArgumentException("The operator \"" + name() + "\" " + advice);
  }

  private RowRule checked(String role, Domain domain) {
    RowRule own = Objects.requireNonNull(code);
    String what = "The child of your " + role;
    return (x, partner, random) ->
        Candidates.requireWellFormed(
            what, Callbacks.call(() -> own.child(x, partner, random)), domain);
  }
}
