package dev.evobook.kernel.internal.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dflib.jjava.jupyter.kernel.history.HistoryEntry;
import org.dflib.jjava.jupyter.kernel.history.HistoryManager;

/** The cells that this kernel has run. It keeps no outputs, and no earlier sessions. */
final class CellHistory implements HistoryManager {
  private static final int SESSION = 1;

  private final List<HistoryEntry> cells = new ArrayList<>();

  void add(int number, String source) {
    cells.add(new HistoryEntry(SESSION, number, source, null));
  }

  @Override
  public List<HistoryEntry> lookupTail(int length, Set<ResultFlag> flags) {
    return last(cells, length, flags);
  }

  @Override
  public List<HistoryEntry> lookupRange(int session, int start, int stop, Set<ResultFlag> flags) {
    List<HistoryEntry> found =
        cells.stream()
            .filter(cell -> session == 0 || session == SESSION)
            .filter(cell -> cell.getCellNumber() >= start)
            .filter(cell -> stop == 0 || cell.getCellNumber() < stop)
            .toList();
    return last(found, 0, flags);
  }

  @Override
  public List<HistoryEntry> search(String glob, int length, Set<ResultFlag> flags) {
    String quoted = Pattern.quote(glob == null ? "*" : glob);
    Pattern pattern =
        Pattern.compile(quoted.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"), Pattern.DOTALL);
    List<HistoryEntry> found = new ArrayList<>();
    for (HistoryEntry cell : cells) {
      if (pattern.matcher(cell.getInput()).matches()) {
        if (flags.contains(ResultFlag.UNIQUE)) {
          found.removeIf(earlier -> earlier.getInput().equals(cell.getInput()));
        }
        found.add(cell);
      }
    }
    return last(found, length, flags);
  }

  /** A length that the request leaves out arrives as 0, and means all. */
  private static List<HistoryEntry> last(
      List<HistoryEntry> entries, int length, Set<ResultFlag> flags) {
    String output = flags.contains(ResultFlag.INCLUDE_OUTPUT) ? "" : null;
    return entries.stream()
        .skip(length <= 0 ? 0 : Math.max(0, entries.size() - length))
        .map(cell -> new HistoryEntry(SESSION, cell.getCellNumber(), cell.getInput(), output))
        .toList();
  }
}
