package dev.evobook.solution;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One solution: a view of a row of a {@link SolutionBatch}, with its methods in one dimension.
 *
 * <pre>{@code
 * var problem = TestFunctions.sphere(5).seed(1).build();
 * SolutionBatch batch = problem.generateBatch(4);
 * Solution first = batch.get(0);
 * problem.evaluate(first);
 * first.eval();
 * }</pre>
 */
public final class Solution {
  private final Rows row;

  Solution(Rows row) {
    this.row = row;
  }

  /** The number of variables. */
  public int size() {
    return row.schema().length();
  }

  /** A copy of the values. */
  public NDArray values() {
    return row.schema().allocator().handOut(row.values(), size());
  }

  /** A copy of the evals, one for each objective. */
  public NDArray evals() {
    return row.schema().allocator().handOut(row.evals(), objectives());
  }

  /** A copy of the values. */
  public double[] toDoubleArray() {
    return row.values().toDoubles();
  }

  /** One variable. */
  public double value(int variable) {
    return row.value(0, variable);
  }

  /**
   * The variable of that name.
   *
   * @throws IllegalArgumentException if there is no such variable
   */
  public double value(String variable) {
    return value(indexOf(variable));
  }

  /**
   * The integer variable of that name, or the index of a choice.
   *
   * @throws IllegalArgumentException if there is no such variable, or its value is no int
   */
  public int integer(String variable) {
    double value = value(variable);
    if (value != (int) value) {
      throw new IllegalArgumentException(
          "The variable \""
              + variable
              + "\" is "
              + Text.number(value)
              + ", which is no int: read it with value, or declare it with Variable.integer");
    }
    return (int) value;
  }

  /**
   * The chosen option of the choice of that name.
   *
   * @throws IllegalArgumentException if there is no such choice
   */
  public String choice(String variable) {
    int index = indexOf(variable);
    Variable declared = row.schema().variables().get(index);
    if (declared.kind() != Variable.Kind.CHOICE) {
      throw new IllegalArgumentException(
          "The variable \"" + variable + "\" is no choice: read it with value");
    }
    return declared.format(value(index));
  }

  /**
   * An objective, a constraint's value or another output; NaN if the evaluation failed.
   *
   * @throws IllegalArgumentException if the solution has no such number
   */
  public double output(String name) {
    Outputs outputs = row.details(0).outputs();
    List<String> objectives = row.schema().objectiveNames();
    if (outputs.texts().containsKey(name)) {
      throw new IllegalArgumentException(
          "The output \"" + name + "\" is a text: read it with outputs().get(name).");
    } else if (!outputs.has(name)
        && !objectives.contains(name)
        && row.details(0).failure() == null) {
      throw new IllegalArgumentException(
          "Unknown output \""
              + name
              + "\". "
              + (isEvaluated()
                  ? "The outputs are "
                      + Stream.concat(objectives.stream(), outputs.names().stream())
                          .distinct()
                          .collect(Collectors.joining(", "))
                      + "."
                  : "This solution is not evaluated."));
    }
    return toBatch().output(0, name);
  }

  /** All outputs, as Doubles and Strings. */
  public Map<String, Object> outputs() {
    return toBatch().outputs(0);
  }

  private int indexOf(String variable) {
    List<String> names = row.schema().variableNames();
    int index = names.indexOf(variable);
    if (index < 0) {
      throw new IllegalArgumentException(
          "Unknown variable \""
              + variable
              + "\". The variables are "
              + String.join(", ", names.subList(0, Math.min(20, size())))
              + (size() > 20 ? ", ..." : "."));
    }
    return index;
  }

  /**
   * The fitness, on a problem with one objective.
   *
   * @throws IllegalStateException with several objectives
   */
  public double eval() {
    if (objectives() > 1) {
      throw new IllegalStateException(
          "This solution has " + objectives() + " objectives: choose one with eval(index).");
    }
    return eval(0);
  }

  /** One objective. */
  public double eval(int objective) {
    return row.eval(0, objective);
  }

  /** Whether it has been given evals, even NaN ones, since its values last changed. */
  public boolean isEvaluated() {
    return row.isEvaluated(0);
  }

  /** Whether it is known to meet every declared constraint. */
  public boolean isFeasible() {
    return toBatch().isFeasible(0);
  }

  /**
   * Replaces the values and clears the evals.
   *
   * @throws IllegalArgumentException if the length differs
   */
  public void setValues(NDArray values) {
    Inputs.vector("setValues", values, size());
    row.setValues(() -> row.schema().backend().read(values, 1, size()));
  }

  /**
   * Replaces the values and clears the evals.
   *
   * @throws IllegalArgumentException if the length differs
   */
  public void setValues(double... values) {
    row.setValues(() -> Backend.host().row(Inputs.vector("setValues", values, size())));
  }

  /**
   * Sets the evals, one for each objective.
   *
   * @throws IllegalArgumentException unless there is one for each objective
   */
  public void setEvals(NDArray evals) {
    row.setEvals(Shapes.flatten(Inputs.vector("setEvals", evals, objectives())));
  }

  /**
   * Sets the evals, one for each objective.
   *
   * @throws IllegalArgumentException unless there is one for each objective
   */
  public void setEvals(double... evals) {
    row.setEvals(Inputs.vector("setEvals", evals, objectives()));
  }

  /** The live values; the evals are cleared. */
  public NDArray accessValues() {
    return accessValues(false);
  }

  /** The live values: edits in place change the batch. */
  public NDArray accessValues(boolean keepEvals) {
    return row.accessValues(keepEvals, true);
  }

  /** The live evals. */
  public NDArray accessEvals() {
    return row.accessEvals(true);
  }

  /** A solution that shares nothing with this one. */
  public Solution copy() {
    return toBatch().copy().get(0);
  }

  /** A view of this solution as a batch of one. */
  public SolutionBatch toBatch() {
    return new SolutionBatch(row);
  }

  @Override
  public String toString() {
    String evals =
        isEvaluated()
            ? "evals "
                + Text.preview(row.evals().toDoubles())
                + (isFeasible() ? "" : ", infeasible")
            : "not evaluated";
    return "Solution "
        + (row.schema().isNumbered()
            ? Text.preview(toDoubleArray())
            : row.schema().describe(toDoubleArray()))
        + ", "
        + evals;
  }

  private int objectives() {
    return row.schema().objectives();
  }
}
