package dev.evobook.spark.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.training.loss.Loss;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.neuro.Environment;
import dev.evobook.neuro.NetworkFactory;
import dev.evobook.neuro.NeuroProblem;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A dry run of serializing a function, which finds all that must travel with it. Values lead to
 * code and code to more values, until nothing new turns up or something proves unable to travel.
 */
final class Survey {
  /** The forms in which users hand over their code, apart from lambdas. */
  private static final List<Class<?>> FUNCTIONS =
      List.of(
          ArrayFunction.class,
          Fitness.Plain.class,
          Fitness.PlainVector.class,
          Problem.class,
          NetworkFactory.class,
          NeuroProblem.Score.class,
          Environment.class,
          Loss.class);

  private final String role;
  private final Origins origins = new Origins();
  private final Reach reach = new Reach(origins);
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The objects that are copied by their fields, each after those that it refers to. */
  private final List<Object> copied = new ArrayList<>();

  private final Map<Field, Step.Setting> settings = new LinkedHashMap<>();
  private final Set<Field> plain = new HashSet<>();
  private ClassLoader loader = Survey.class.getClassLoader();
  private boolean metOwnClass;

  Survey(Job.Task task) {
    role = task.role();
    try {
      walk(task);
    } catch (IOException | StackOverflowError e) {
      throw refusal("it holds", e, "");
    }
    Set<Field> examined = new HashSet<>();
    for (reach.follow(); examined.size() < reach.read().size(); reach.follow()) {
      List.copyOf(reach.read()).stream().filter(examined::add).forEach(this::examine);
    }
    reach.assigned().stream()
        .filter(Origins::isNotebookVariable)
        .findFirst()
        .ifPresent(
            field -> {
              throw new IllegalArgumentException(
                  role
                      + " cannot run on Spark: it assigns to "
                      + Origins.nameOf(field)
                      + ", and the notebook would never see what executors do to their copies. Use a local variable, or count in a hook.");
            });
  }

  Origins origins() {
    return origins;
  }

  Set<Class<?>> classes() {
    return reach.classes();
  }

  Set<Field> fields() {
    return settings.keySet();
  }

  /** One that sees the user's classes. */
  ClassLoader loader() {
    return loader;
  }

  /** Plain values come first, since a class may read them while it is initialized. */
  List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    fields().stream().filter(plain::contains).map(settings::get).forEach(steps::add);
    copied.stream().map(Step.Filling::ofSimpleFields).forEach(steps::add);
    copied.stream().map(Step.Filling::of).forEach(steps::add);
    fields().stream()
        .filter(field -> !plain.contains(field))
        .map(settings::get)
        .forEach(steps::add);
    return steps;
  }

  private void examine(Field field) {
    if (field.isSynthetic()
        || field.isEnumConstant()
        || field.getDeclaringClass().isInterface()
        || Modifier.isTransient(field.getModifiers())) {
      return;
    }
    boolean variable = Origins.isNotebookVariable(field);
    int copiedBefore = copied.size();
    try {
      Object value = Fields.read(field, null);
      if (variable && value instanceof RandomGenerator) {
        throw new NotSerializableException(
            "a random generator, whose copies would all give the same numbers. Use Fitness.random() instead");
      }
      metOwnClass = false;
      walk(value);
      settings.put(field, new Step.Setting(field.getDeclaringClass(), field.getName(), value));
      if (variable && !metOwnClass) {
        plain.add(field);
      }
    } catch (IOException | StackOverflowError | LinkageError e) {
      if (variable || !Modifier.isFinal(field.getModifiers())) {
        throw refusal(
            "it uses " + Origins.nameOf(field) + ", which holds",
            e,
            variable
                ? ""
                : " A static field that is final or transient is left for each executor to fill.");
      }
      // Each executor runs the constant's initializer itself.
      copied.subList(copiedBefore, copied.size()).clear();
      seen.clear();
      seen.addAll(copied);
    }
  }

  private IllegalArgumentException refusal(String subject, Throwable cause, String advice) {
    String what =
        cause instanceof NotSerializableException
            ? cause.getMessage()
            : cause instanceof StackOverflowError
                ? "objects that are linked too deeply. Keep them in an array or a list"
                : "a value that failed to serialize: " + cause;
    return new IllegalArgumentException(
        role + " cannot be sent to Spark's executors: " + subject + " " + what + "." + advice);
  }

  private void walk(@Nullable Object value) throws IOException {
    try (Walker out = new Walker()) {
      out.writeObject(value);
    }
  }

  private void note(Class<?> type) {
    reach.addClass(type);
    if (origins.isOwn(type)) {
      metOwnClass = true;
      loader = type.getClassLoader();
    }
  }

  private void visit(Object value) throws IOException {
    note(value.getClass());
    if (!seen.add(value)) {
      return;
    }
    for (Field field : Fields.of(value.getClass())) {
      try {
        walk(field.getType().isPrimitive() ? null : Fields.read(field, value));
      } catch (NotSerializableException e) {
        throw new NotSerializableException(
            "an object of the class "
                + Origins.nameOf(value.getClass())
                + ", whose field `"
                + field.getName()
                + "` holds "
                + e.getMessage());
      }
    }
    copied.add(value);
  }

  /** Writes nowhere, and skips the bulk data. */
  private final class Walker extends ObjectOutputStream {
    Walker() throws IOException {
      super(OutputStream.nullOutputStream());
      enableReplaceObject(true);
    }

    @Override
    protected void annotateClass(Class<?> type) {
      note(type);
    }

    @Override
    protected @Nullable Object replaceObject(Object value) throws IOException {
      Class<?> type = value.getClass();
      if (value instanceof NDArray array && array.isReleased()) {
        throw new NotSerializableException(
            "an NDArray that has been freed. Call keep(array) where it is made");
      } else if (value instanceof NDArray
          || value instanceof HostMatrix
          || (type.isArray() && type.getComponentType().isPrimitive())) {
        return null;
      } else if (value instanceof SerializedLambda lambda) {
        Class<?> site = LambdaSite.of(lambda);
        origins.noteFunction(site);
        reach.addLambda(lambda, site);
      } else if (FUNCTIONS.stream().anyMatch(kind -> kind.isInstance(value))) {
        origins.noteFunction(type);
      }
      if (Fields.isCopied(value, origins)) {
        visit(value);
        return null;
      }
      return StandIn.serializable(value);
    }
  }
}
