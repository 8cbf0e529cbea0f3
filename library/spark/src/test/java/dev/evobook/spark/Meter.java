package dev.evobook.spark;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/** Spark's serializer, counting the bytes of all partitions, broadcasts and results. */
public final class Meter extends Serializer {
  static final AtomicLong BYTES = new AtomicLong();

  private final JavaSerializer real;

  public Meter(SparkConf conf) {
    real = new JavaSerializer(conf);
  }

  @Override
  public SerializerInstance newInstance() {
    SerializerInstance instance = real.newInstance();
    return new SerializerInstance() {
      @Override
      public <T> ByteBuffer serialize(T value, ClassTag<T> tag) {
        ByteBuffer bytes = instance.serialize(value, tag);
        BYTES.addAndGet(bytes.remaining());
        return bytes;
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassTag<T> tag) {
        return instance.deserialize(bytes, tag);
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> tag) {
        return instance.deserialize(bytes, loader, tag);
      }

      @Override
      public SerializationStream serializeStream(OutputStream stream) {
        return instance.serializeStream(
            new FilterOutputStream(stream) {
              @Override
              public void write(int value) throws IOException {
                BYTES.incrementAndGet();
                out.write(value);
              }

              @Override
              public void write(byte[] bytes, int from, int length) throws IOException {
                BYTES.addAndGet(length);
                out.write(bytes, from, length);
              }
            });
      }

      @Override
      public DeserializationStream deserializeStream(InputStream stream) {
        return instance.deserializeStream(stream);
      }
    };
  }
}
