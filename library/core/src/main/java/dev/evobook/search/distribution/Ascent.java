package dev.evobook.search.distribution;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Matrix;

/** Turns a stream of gradients into steps uphill. */
final class Ascent implements Stateful {
  private static final double SQUARES_DECAY = 0.999;
  private static final double EPSILON = 1e-8;

  private Pgpe.Optimizer optimizer;
  private double rate;
  private double momentum;
  private double maxSpeed;
  private Matrix velocity;
  private Matrix squares;
  private long steps;

  Ascent(Pgpe.Optimizer optimizer, double rate, double momentum, double maxSpeed, Matrix zeros) {
    this.optimizer = optimizer;
    this.rate = rate;
    this.momentum = momentum;
    this.maxSpeed = maxSpeed;
    this.velocity = zeros;
    this.squares = zeros;
  }

  Matrix step(Matrix gradient) {
    steps++;
    return switch (optimizer) {
      case CLIPUP -> clipUp(gradient);
      case ADAM -> adam(gradient);
      case SGD -> accelerate(gradient.mul(rate));
    };
  }

  private Matrix accelerate(Matrix push) {
    velocity = velocity.mul(momentum).add(push);
    return velocity;
  }

  private Matrix clipUp(Matrix gradient) {
    double length = gradient.norm();
    double speed = accelerate(gradient.mul(length > 0 ? rate / length : 0)).norm();
    if (speed > maxSpeed) {
      velocity = velocity.mul(maxSpeed / speed);
    }
    return velocity;
  }

  private Matrix adam(Matrix gradient) {
    Matrix mean =
        accelerate(gradient.mul(1 - momentum)).div(1 - Math.pow(momentum, (double) steps));
    squares = squares.mul(SQUARES_DECAY).add(gradient.square().mul(1 - SQUARES_DECAY));
    Matrix spread = squares.div(1 - Math.pow(SQUARES_DECAY, (double) steps)).sqrt();
    return mean.div(spread.add(EPSILON)).mul(rate);
  }

  @Override
  public void visit(State state) {
    optimizer = state.choice("kind", optimizer);
    rate = state.number("rate", rate);
    momentum = state.number("momentum", momentum);
    maxSpeed = state.number("max_speed", maxSpeed);
    velocity = state.matrix("velocity", velocity);
    squares = state.matrix("squares", squares);
    steps = state.whole("steps", steps);
  }
}
