package dev.evobook.spark.internal;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.invoke.SerializedLambda;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the class that a lambda was written in. Its serialized form tells only a stream. */
final class LambdaSite extends ObjectOutputStream {
  private final Map<String, Class<?>> met = new HashMap<>();

  private LambdaSite() throws IOException {
    super(OutputStream.nullOutputStream());
    enableReplaceObject(true);
  }

  static Class<?> of(SerializedLambda lambda) throws IOException {
    try (LambdaSite site = new LambdaSite()) {
      site.writeObject(lambda);
      return Objects.requireNonNull(site.met.get(lambda.getCapturingClass().replace('/', '.')));
    }
  }

  @Override
  protected void annotateClass(Class<?> type) {
    met.put(type.getName(), type);
  }

  @Override
  protected @Nullable Object replaceObject(Object value) {
    return value instanceof SerializedLambda ? value : null;
  }
}
