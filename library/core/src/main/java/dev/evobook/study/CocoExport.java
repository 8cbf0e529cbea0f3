package dev.evobook.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Writes the index and data files of COCO's bbob logger. */
final class CocoExport {
  private static final Pattern NUMBERED = Pattern.compile("[fF](\\d{1,3})(?!\\d)");

  /** What COCO's own logger writes for a value that is not finite. */
  private static final double NO_VALUE = 3e21;

  private CocoExport() {}

  static List<Path> write(StudyResults results, List<Subject> subjects, Path folder) {
    for (Subject subject : subjects) {
      if (subject.optimum().isEmpty()) {
        throw new IllegalStateException(
            "COCO's format needs the optimum of \""
                + subject.name()
                + "\". Give it with optimum(value) or problem(name, problem, optimum).");
      }
    }
    List<Integer> numbers = functionNumbers(subjects);
    List<Path> folders = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    try {
      for (String searcher : results.searchers()) {
        String name = FileNames.readable(searcher);
        boolean free = taken.add(name.toLowerCase(Locale.ROOT));
        Path home = folder.resolve(free ? name : FileNames.distinct(searcher));
        Files.createDirectories(home.resolve("data"));
        var index = new StringBuilder();
        for (int i = 0; i < subjects.size(); i++) {
          List<Run> runs = results.runs(subjects.get(i).name(), searcher);
          if (!runs.isEmpty()) {
            index.append(writeData(home, subjects.get(i), numbers.get(i), runs));
          }
        }
        // One index, so that exporting again leaves nothing of an earlier study in force.
        Files.writeString(home.resolve("evobook.info"), index);
        folders.add(home);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write COCO data to " + folder + ": " + e, e);
    }
    return folders;
  }

  /** A problem named "f8 ..." is function 8; the others take the lowest numbers that are left. */
  private static List<Integer> functionNumbers(List<Subject> subjects) {
    List<Integer> numbers = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Subject subject : subjects) {
      var named = NUMBERED.matcher(subject.name());
      int number = named.lookingAt() ? Integer.parseInt(named.group(1)) : 0;
      numbers.add(seen.add(number + "/" + subject.length()) ? number : 0);
    }
    for (int next = 1; numbers.contains(0); next++) {
      if (!numbers.contains(next)) {
        numbers.set(numbers.indexOf(0), next);
      }
    }
    return numbers;
  }

  /** Writes one function's runs, and returns their entry in the index. */
  private static String writeData(Path home, Subject subject, int number, List<Run> runs)
      throws IOException {
    String stem = "data/f" + number + "_DIM" + subject.length();
    var entry = new StringBuilder();
    entry.append(
        String.format(
            Locale.ROOT,
            "suite = 'bbob', funcId = %d, DIM = %d, Precision = 1.000e-08, algId = '%s',"
                + " logger = 'bbob', data_format = 'bbob-new2'\n%% %s\n%s.dat",
            number,
            subject.length(),
            FileNames.readable(runs.get(0).searcher()),
            FileNames.readable(subject.name()),
            stem));
    var data = new StringBuilder();
    int instance = 0;
    for (Run run : runs) {
      data.append("% f evaluations | g evaluations | best - optimum | fitness | best fitness\n");
      double[] counts = run.improvements().evaluations();
      for (double count : counts) {
        data.append(line(subject, run, (long) count));
      }
      if (counts.length == 0 || counts[counts.length - 1] < (double) run.evaluations()) {
        data.append(line(subject, run, run.evaluations()));
      }
      double gap = gap(subject, run, run.evaluations());
      entry.append(String.format(Locale.ROOT, ", %d:%d|%.1e", ++instance, run.evaluations(), gap));
    }
    // COCO logs by target in one file and by time in the other. Every improvement serves for both.
    Files.writeString(home.resolve(stem + ".dat"), data);
    Files.writeString(home.resolve(stem + ".tdat"), data);
    return entry + "\n";
  }

  private static String line(Subject subject, Run run, long count) {
    double best = Math.min(NO_VALUE, run.costAt((double) count));
    return String.format(
        Locale.ROOT, "%d 0 %+.9e %+.9e %+.9e\n", count, gap(subject, run, count), best, best);
  }

  private static double gap(Subject subject, Run run, long count) {
    double gap = run.costAt((double) count) - subject.cost(subject.optimum().orElseThrow());
    return Math.max(0, Math.min(NO_VALUE, gap));
  }
}
