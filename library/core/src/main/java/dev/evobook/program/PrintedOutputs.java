package dev.evobook.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Picks {@code name = value} lines and JSON objects out of what is written to it, in bounded
 * memory. Of two values for one name the later counts.
 */
final class PrintedOutputs extends OutputStream {
  private static final int LONGEST_TEXT = 8 << 20;
  private static final int LONGEST_NAME = 100;
  private static final int LONGEST_VALUE = 1000;

  /** Of more names than twice this, the first and the last are kept. */
  private static final int NAMES_AT_EACH_END = 500;

  /** Words, of which none but the first has a digit: "step 5 residual" is a log, not a name. */
  private static final Pattern NAME =
      Pattern.compile(
          "[\\p{L}_][\\p{L}\\p{N}_./()\\[\\]-]*+( [\\p{L}_(\\[][\\p{L}\\p{N}_./()\\[\\]%^-]*+)*+");

  /** It may have Fortran's exponent, and a unit or a remark behind it. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "([-+]?(?:\\d++\\.?\\d*+|\\.\\d++))(?:[eEdD]([-+]?\\d++)|(?<=\\.\\d{1,30})([-+]\\d{3}))?;?(?:\\s++[^-+\\d.].*)?");

  private final Map<String, Object> outputs = new LinkedHashMap<>();
  private final Deque<String> laterNames = new ArrayDeque<>();
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final StringBuilder json = new StringBuilder();
  private int depth;

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    int start = offset;
    for (int i = offset; i <= offset + length; i++) {
      boolean isEnd = i == offset + length;
      if (isEnd || bytes[i] == '\n' || bytes[i] == '\r') {
        line.write(bytes, start, Math.min(i - start, LONGEST_TEXT - line.size()));
        start = i + 1;
        if (!isEnd) {
          endLine();
        }
      }
    }
  }

  synchronized Map<String, Object> outputs() {
    endLine();
    return new LinkedHashMap<>(outputs);
  }

  private void endLine() {
    String text = line.toString(UTF_8).replace("\uFEFF", "");
    line.reset();
    followJson(text);
    int equals = text.indexOf('=');
    if (equals > 0 && text.length() - equals <= LONGEST_VALUE) {
      String name = text.substring(0, equals).strip();
      String value = text.substring(equals + 1).strip();
      if (name.length() <= LONGEST_NAME && !value.startsWith("=") && NAME.matcher(name).matches()) {
        put(name, valueOf(value));
      }
    }
  }

  private void followJson(String text) {
    if (text.startsWith("{") || json.length() > LONGEST_TEXT) {
      json.setLength(0); // A brace of the log that was never closed must not swallow the result.
      depth = 0;
    }
    if (depth == 0 && !text.stripLeading().startsWith("{")) {
      return;
    }
    json.append(text).append('\n');
    depth += bracesOpenedBy(text);
    if (depth <= 0) {
      try {
        putJson("", JsonParser.parseString(json.toString()));
      } catch (JsonParseException partOfTheLog) {
        // Only the outputs that the problem needs are missed, and it names those.
      }
      json.setLength(0);
      depth = 0;
    }
  }

  private static int bracesOpenedBy(String text) {
    int opened = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted ^= c == '"' && !escaped;
      escaped = c == '\\' && !escaped;
      if (!quoted && (c == '{' || c == '}')) {
        opened += c == '{' ? 1 : -1;
      }
    }
    return opened;
  }

  private void putJson(String name, JsonElement value) {
    if (value.isJsonObject()) {
      String prefix = name.isEmpty() ? "" : name + ".";
      value.getAsJsonObject().asMap().forEach((key, part) -> putJson(prefix + key, part));
    } else if (value.isJsonArray()) {
      List<Object> parts =
          value.getAsJsonArray().asList().stream().map(PrintedOutputs::valueOf).toList();
      put(
          name,
          parts.stream().allMatch(Double.class::isInstance)
              ? parts.stream().mapToDouble(Double.class::cast).toArray()
              : value.toString());
    } else {
      put(name, valueOf(value));
    }
  }

  private void put(String name, Object value) {
    if (outputs.put(name, value) == null && outputs.size() > NAMES_AT_EACH_END) {
      laterNames.add(name);
      if (laterNames.size() > NAMES_AT_EACH_END) {
        outputs.remove(laterNames.remove());
      }
    }
  }

  private static Object valueOf(JsonElement value) {
    if (value.isJsonNull()) {
      return Double.NaN; // which is how most JSON writers spell it
    }
    return value.isJsonPrimitive() ? valueOf(value.getAsString()) : value.toString();
  }

  private static Object valueOf(String text) {
    Matcher number = NUMBER.matcher(text);
    if (number.matches()) {
      String exponent = number.group(2) != null ? number.group(2) : number.group(3);
      return Double.valueOf(number.group(1) + (exponent == null ? "" : "e" + exponent));
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan", "+nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      case "true" -> true;
      case "false" -> false;
      default -> text;
    };
  }
}
