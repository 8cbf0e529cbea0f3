package dev.evobook.spark.internal;

import dev.evobook.problem.Problem;
import java.io.Serializable;
import java.lang.constant.Constable;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step in putting a function together on an executor. */
interface Step extends Serializable {
  void take() throws ReflectiveOperationException;

  /** Gives a static field the driver's value. */
  record Setting(Class<?> owner, String name, @Nullable Object value) implements Step {
    @Override
    public void take() throws ReflectiveOperationException {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      field.set(null, value);
    }
  }

  /** Fills an object that arrived blank. A problem also takes the insides of its outline. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Filling(Object blank, Object[] values, @Nullable Object outline) implements Step {
    /** In a cycle, an object joins a hash table before it is whole. Its hash is of such fields. */
    static Filling ofSimpleFields(Object original) {
      Object[] values = Fields.read(Fields.of(original.getClass()), original);
      Arrays.setAll(values, i -> isSimple(values[i]) ? values[i] : null);
      return new Filling(original, values, null);
    }

    private static boolean isSimple(@Nullable Object value) {
      return value instanceof Constable
          || (value != null
              && value.getClass().isArray()
              && value.getClass().getComponentType().isPrimitive());
    }

    static Filling of(Object original) {
      return new Filling(
          original,
          Fields.read(Fields.of(original.getClass()), original),
          original instanceof Problem problem
              ? new StandIn.Envelope(ProblemOutline.of(problem))
              : null);
    }

    @Override
    public void take() throws IllegalAccessException {
      Fields.write(Fields.of(blank.getClass()), blank, values);
      if (outline != null) {
        List<Field> insides = Fields.between(Problem.class, Object.class);
        Fields.write(insides, blank, Fields.read(insides, outline));
      }
    }
  }
}
