package dev.evobook.explore;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** What an explorer's script is given, read back from a page or from an update to it. */
public record PageData(JsonObject json) {
  public static PageData of(Explorer explorer) {
    return of(explorer.toHtml());
  }

  public static PageData of(String html) {
    int start = html.lastIndexOf("{\"name\":", html.lastIndexOf("\"noun\":"));
    return new PageData(
        JsonParser.parseString(html.substring(start, html.indexOf(");\n", start)))
            .getAsJsonObject());
  }

  public static double[] unpack(JsonElement packed) {
    String[] parts = packed.getAsString().split(":", -1);
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getDecoder().decode(parts[1])).order(ByteOrder.LITTLE_ENDIAN);
    DoubleSupplier next =
        switch (parts[0]) {
          case "u8" -> () -> Byte.toUnsignedInt(bytes.get());
          case "i32" -> bytes::getInt;
          case "f32" -> bytes::getFloat;
          default -> bytes::getDouble;
        };
    DoubleStream.Builder values = DoubleStream.builder();
    while (bytes.hasRemaining()) {
      values.add(next.getAsDouble());
    }
    return values.build().toArray();
  }

  public List<JsonObject> list(String key) {
    return json.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  public double[] values(String name) {
    return unpack(column(name).get("values"));
  }

  public JsonObject heading(String name) {
    return column(name).getAsJsonObject("heading");
  }

  public String notes() {
    return json.get("notes").toString();
  }

  /** The name by which a copied selection finds this explorer. */
  public String name() {
    return json.get("call").getAsString().split("\"", -1)[1];
  }

  private JsonObject column(String name) {
    return list("columns").stream()
        .filter(column -> column.getAsJsonObject("heading").get("name").getAsString().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no column " + name));
  }
}
