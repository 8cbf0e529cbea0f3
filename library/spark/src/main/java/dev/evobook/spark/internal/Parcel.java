package dev.evobook.spark.internal;

import dev.evobook.internal.call.Job;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.memory.ArrayScope;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A function with the present values of all that it uses, packed for executors. */
public final class Parcel {
  private final Origins origins;
  private final Set<Class<?>> classes;
  private final Set<Field> fields;
  private final ClassLoader loader;
  private final byte[] state;
  private final List<HostMatrix> data;

  private Parcel(Survey survey, byte[] state, List<HostMatrix> data) {
    this.origins = survey.origins();
    this.classes = survey.classes();
    this.fields = Set.copyOf(survey.fields());
    this.loader = survey.loader();
    this.state = state;
    this.data = data;
  }

  /** Refuses, by its name, anything that cannot travel. */
  public static Parcel pack(Job.Task task) {
    return ArrayScope.call(
        () -> {
          Survey survey = new Survey(task);
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          List<HostMatrix> data = new ArrayList<>();
          try (Packer out = new Packer(bytes, survey.origins(), data)) {
            for (Step step : survey.steps()) {
              out.writeObject(step);
            }
            out.writeObject(task);
          }
          return new Parcel(survey, bytes.toByteArray(), data);
        });
  }

  /** The same bytes as long as no value changes. */
  public byte[] state() {
    return state;
  }

  /** The matrices that the state refers to by number, such as a supervised problem's samples. */
  public byte[] data() {
    return Wire.write(data);
  }

  /** A matrix never changes, so it need not be read to know that. */
  public boolean hasDataOf(Parcel other) {
    return data.equals(other.data);
  }

  public Code code() {
    return new Code(origins, classes, fields);
  }

  public boolean hasCodeOf(Parcel other) {
    return classes.equals(other.classes) && fields.equals(other.fields);
  }

  /** Finds the function's own exception classes, which may be a notebook's. */
  public ClassLoader loader() {
    return loader;
  }

  private static final class Packer extends ObjectOutputStream {
    private final Origins origins;
    private final List<HostMatrix> data;

    Packer(OutputStream out, Origins origins, List<HostMatrix> data) throws IOException {
      super(out);
      this.origins = origins;
      this.data = data;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object value) throws IOException {
      if (value instanceof HostMatrix matrix) {
        int index = data.size();
        data.add(matrix);
        return new StandIn.Envelope(here -> here.matrix(index));
      }
      return Fields.isCopied(value, origins)
          ? StandIn.blank(value.getClass())
          : StandIn.serializable(value);
    }
  }
}
