package dev.evobook.testing;

import static net.bytebuddy.matcher.ElementMatchers.isDeclaredBy;
import static net.bytebuddy.matcher.ElementMatchers.isNative;
import static net.bytebuddy.matcher.ElementMatchers.named;

import ai.djl.pytorch.jni.LibUtils;
import ai.djl.util.cuda.CudaLibrary;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.asm.ModifierAdjustment;
import net.bytebuddy.description.modifier.FieldManifestation;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.implementation.InvocationHandlerAdapter;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.pool.TypePool;

/**
 * Makes DJL see two GPUs, whose tensors compute on the CPU but carry a device label that every
 * native call checks. DJL's and Evobook's real GPU branches then run. It cannot see inside
 * TorchScript, nor test CUDA's kernels, rounding or loading.
 *
 * <p>Two of DJL's classes are read from its jars, changed and defined before DJL asks for them.
 */
public final class PretendGpus {
  static final int COUNT = 2;

  private static final ClassLoader LOADER = PretendGpus.class.getClassLoader();
  private static boolean installed;

  private PretendGpus() {}

  /** For {@code -javaagent}, with the jar of {@link #writeAgent}. */
  public static void premain(String unused) throws ReflectiveOperationException {
    install();
  }

  /** This must come before the engine starts. */
  public static synchronized void install() throws ReflectiveOperationException {
    if (installed) {
      return;
    }
    installed = true;
    define(
        fromJar("ai.djl.util.cuda.CudaUtils")
            .method(named("getGpuCount"))
            .intercept(MethodCall.invoke(PretendGpus.class.getMethod("visible"))),
        CudaLibrary.class);
    Class<?> library =
        define(
            fromJar("ai.djl.pytorch.jni.PyTorchLibrary")
                .modifiers(Visibility.PUBLIC)
                .visit(
                    new ModifierAdjustment()
                        .withFieldModifiers(FieldManifestation.PLAIN)
                        .withConstructorModifiers(Visibility.PUBLIC)),
            LibUtils.class);
    Field instance = library.getDeclaredField("LIB");
    instance.setAccessible(true);
    Class<?> labelling =
        define(
            new ByteBuddy()
                .subclass(library)
                .method(isNative().and(isDeclaredBy(library)))
                .intercept(InvocationHandlerAdapter.of(new DeviceLabels(instance.get(null)))),
            LibUtils.class);
    instance.set(null, labelling.getConstructor().newInstance());
  }

  /** None until the CPU's native library is loaded, or DJL would look for CUDA's. */
  public static int visible() {
    return DeviceLabels.isLibraryLoaded() ? COUNT : 0;
  }

  /** Writes a jar for {@code -javaagent}. It holds only a manifest that points at these classes. */
  public static Path writeAgent(Path jar) throws IOException {
    var manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    main.put(Attributes.Name.CLASS_PATH, home(PretendGpus.class) + " " + home(ByteBuddy.class));
    main.putValue("Premain-Class", PretendGpus.class.getName());
    Files.createDirectories(jar.toAbsolutePath().getParent());
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return jar;
  }

  private static String home(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation().toString();
  }

  private static DynamicType.Builder<?> fromJar(String name) {
    return new ByteBuddy()
        .redefine(
            TypePool.Default.of(LOADER).describe(name).resolve(),
            ClassFileLocator.ForClassLoader.of(LOADER));
  }

  private static Class<?> define(DynamicType.Builder<?> type, Class<?> neighbour)
      throws IllegalAccessException {
    var inItsPackage = MethodHandles.privateLookupIn(neighbour, MethodHandles.lookup());
    return type.make().load(LOADER, ClassLoadingStrategy.UsingLookup.of(inItsPackage)).getLoaded();
  }
}
