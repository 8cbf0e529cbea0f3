package dev.evobook.live.internal;

/** An output that is updated in place. One thread at a time calls it. */
public interface Screen {
  /** Whether pictures are worth drawing. */
  boolean showsCharts();

  /** Replaces the previous frame. */
  void show(LiveFrame frame);

  /** Replaces the page, which is a second output below the frames. Only a notebook has one. */
  default void showPage(String text, String html) {}
}
