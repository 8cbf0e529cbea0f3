package dev.evobook.live.internal;

/** One output that is updated in place. One thread at a time calls it. */
public interface Screen {
  /** Whether pictures are worth drawing. */
  boolean showsCharts();

  /** Replaces the previous frame. */
  void show(LiveFrame frame);
}
