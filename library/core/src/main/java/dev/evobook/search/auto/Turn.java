package dev.evobook.search.auto;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;

/** One run of one member: what it was given, and what came of it. */
final class Turn implements Stateful {
  Member member;
  Purpose purpose;
  long allowance;
  long spent;

  /** The least cost of its feasible solutions. */
  double cost = Double.POSITIVE_INFINITY;

  boolean improved;
  String end = "";

  Turn(Member member, Purpose purpose, long allowance) {
    this.member = member;
    this.purpose = purpose;
    this.allowance = allowance;
  }

  @Override
  public void visit(State state) {
    member = state.choice("member", member);
    purpose = state.choice("purpose", purpose);
    allowance = state.whole("allowance", allowance);
    spent = state.whole("spent", spent);
    cost = state.number("cost", cost);
    improved = state.flag("improved", improved);
    end = state.text("end", end);
  }
}
