package dev.evobook.internal.batch;

import ai.djl.Device;
import ai.djl.ndarray.types.DataType;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.ranking.Sense;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A schema as text, for checkpoints, journals and other JVMs. The names are part of the formats.
 */
public final class SchemaJson {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private SchemaJson() {}

  /** A bound that is null is open. The names are a choice's options, or a share's group. */
  private record VariableForm(
      String name,
      Variable.Kind kind,
      @Nullable Double lower,
      @Nullable Double upper,
      double step,
      List<String> names,
      String unit) {
    static VariableForm of(Variable v) {
      return new VariableForm(
          v.name(),
          v.kind(),
          finite(v.lower()),
          finite(v.upper()),
          v.step(),
          v.kind() == Variable.Kind.SHARE ? v.group() : v.choices(),
          v.unit());
    }

    Variable toVariable() {
      double from = lower == null ? Double.NEGATIVE_INFINITY : lower;
      double to = upper == null ? Double.POSITIVE_INFINITY : upper;
      String[] others = names.toArray(String[]::new);
      return (switch (kind) {
            case REAL -> Variable.real(name, from, to);
            case LOG -> Variable.log(name, from, to);
            case INTEGER -> Variable.integer(name, from, to);
            case STEPPED -> Variable.stepped(name, from, to, step);
            case CHOICE -> Variable.choice(name, others);
            case SHARE -> Variable.shares(others).parts().get(names.indexOf(name));
          })
          .unit(unit);
    }

    private static @Nullable Double finite(double bound) {
      return Double.isFinite(bound) ? bound : null;
    }
  }

  private record Form(
      List<VariableForm> variables,
      List<String> objectives,
      List<Sense> senses,
      List<ConstraintRule> constraints,
      DataType type) {}

  public static String write(Schema schema) {
    return GSON.toJson(
        new Form(
            schema.variables().stream().map(VariableForm::of).toList(),
            schema.objectiveNames(),
            schema.senses(),
            schema.rules(),
            schema.dataType()));
  }

  public static String writeVariables(List<Variable> variables) {
    return GSON.toJson(variables.stream().map(VariableForm::of).toList());
  }

  public static List<Variable> readVariables(String json) {
    return parse(
        () ->
            Arrays.stream(GSON.fromJson(json, VariableForm[].class))
                .map(VariableForm::toVariable)
                .toList());
  }

  private static <T> T parse(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(
          "it is damaged: its description of the problem cannot be read", e);
    }
  }

  /** A schema whose solutions are on the heap. */
  public static Schema read(String json) {
    return parse(
        () -> {
          Form form = GSON.fromJson(json, Form.class);
          List<Variable> variables = form.variables.stream().map(VariableForm::toVariable).toList();
          return new Schema(
              variables.stream().map(Variable::name).toList(),
              variables,
              List.copyOf(form.objectives),
              List.copyOf(form.constraints),
              List.copyOf(form.senses),
              Allocator.on(Device.cpu(), form.type, Backend.host()));
        });
  }
}
