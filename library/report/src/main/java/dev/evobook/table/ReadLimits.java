package dev.evobook.table;

import dev.evobook.internal.support.Interrupts;
import java.util.Locale;

/** Refuses a file that would not fit in memory, as soon as that is known. */
final class ReadLimits {
  /** The limits hold for a heap of this size, and grow in proportion with a larger one. */
  private static final long HEAP = 512L << 20;

  private static final long BYTES = 100_000_000;
  private static final long ROWS = 1_200_000;
  private static final long COLUMNS = 200_000;
  private static final long CELLS = 10_000_000;
  private static final long LINE = 10_000_000;

  /** A workbook's XML is streamed, and is mostly markup. */
  private static final int XML_PER_TEXT = 6;

  private final String source;
  private final long scale;
  private long rows;
  private long cells;
  private long characters;

  ReadLimits(String source) {
    this(source, Runtime.getRuntime().maxMemory());
  }

  ReadLimits(String source, long heap) {
    this.source = source;
    scale = Math.max(1, Math.min(1024, Math.round((double) heap / HEAP)));
  }

  void requireBytes(long bytes) {
    require(bytes, BYTES * scale, "bytes");
  }

  void requireUnpacked(long bytes) {
    require(bytes, BYTES * XML_PER_TEXT * scale, "bytes when unpacked");
  }

  void requireLine(long length) {
    require(length, Math.min(LINE * scale, SheetRow.LONGEST / 3), "characters in one row");
  }

  void requireColumns(long columns) {
    require(columns, COLUMNS * scale, "columns");
  }

  void requireCells(long count) {
    require(count, CELLS * scale, "cells");
  }

  /** Counts a row that is kept, or a workbook's shared text. */
  void count(int cellCount, int length) {
    Interrupts.check();
    cells += cellCount;
    characters += length;
    requireCells(cells);
    require(characters, 2 * BYTES * scale, "characters");
  }

  void count(SheetRow row) {
    rows++;
    require(rows, ROWS * scale, "rows");
    count(row.extent(), row.length());
  }

  private void require(long count, long limit, String unit) {
    if (count > limit) {
      throw new Exceeded(
          String.format(
              Locale.ROOT, "%s has more than %,d %s, which is the limit", source, limit, unit));
    }
  }

  /** For what the counts cannot foresee: a heap that is mostly in use, or millions of texts. */
  IllegalArgumentException outOfMemory() {
    return new Exceeded(source + " does not fit in the memory that is free");
  }

  /** A refusal that must not be taken for a damaged file. */
  static final class Exceeded extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private Exceeded(String problem) {
      super(
          problem
              + " with a heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Split the file, or give Java a larger heap with -Xmx.");
    }
  }
}
