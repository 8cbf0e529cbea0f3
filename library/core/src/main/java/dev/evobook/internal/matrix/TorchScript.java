package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValue;
import ai.djl.pytorch.jni.JniUtils;
import dev.evobook.internal.memory.Engines;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Reaches the operations of libtorch that DJL lacks, through a module made from source text. */
final class TorchScript {
  /** Pickle protocol 2 for an instance of __torch__.Script with no attributes. */
  private static final String INSTANCE = "\u0080\u0002c__torch__\nScript\n)\u0081}b.";

  /** Pickle protocol 2 for an empty tuple. */
  private static final String NO_CONSTANTS = "\u0080\u0002).";

  private final String methods;
  private @Nullable PtSymbolBlock module;

  /** Takes the methods of a class, indented by two spaces, one of which is forward. */
  TorchScript(String methods) {
    this.methods = methods;
  }

  /** Calls forward. The results belong to the manager of {@code tensor}. */
  NDList call(NDArray tensor, long... numbers) {
    IValue[] arguments = new IValue[1 + numbers.length];
    Arrays.setAll(
        arguments, i -> i == 0 ? IValue.from((PtNDArray) tensor) : IValue.from(numbers[i - 1]));
    try (IValue result = module().forward(arguments)) {
      return result.toNDList((PtNDManager) tensor.getManager());
    } finally {
      Arrays.stream(arguments).forEach(IValue::close);
    }
  }

  private synchronized PtSymbolBlock module() {
    if (module == null) {
      try {
        var manager = (PtNDManager) Engines.engine().newBaseManager(Device.cpu());
        module = JniUtils.loadModule(manager, new ByteArrayInputStream(archive()), false, false);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return module;
  }

  private byte[] archive() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      add(zip, "version", "10\n");
      add(zip, "data.pkl", INSTANCE);
      add(zip, "constants.pkl", NO_CONSTANTS);
      add(
          zip,
          "code/__torch__.py",
          "class Script(Module):\n  __parameters__ = []\n  __buffers__ = []\n" + methods);
    }
    return bytes.toByteArray();
  }

  private static void add(ZipOutputStream zip, String name, String content) throws IOException {
    zip.putNextEntry(new ZipEntry("script/" + name));
    zip.write(content.getBytes(StandardCharsets.ISO_8859_1));
  }
}
