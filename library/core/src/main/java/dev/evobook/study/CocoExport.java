package dev.evobook.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Writes the index and data files of COCO's bbob logger. */
final class CocoExport {
  private static final Pattern NUMBERED = Pattern.compile("[fF](\\d{1,3})(?!\\d)");

  /** What COCO's own logger writes for a value that is not finite. */
  private static final double NO_VALUE = 3e21;

  /** COCO keeps all the instances of a function at one length in one file. */
  private record DataFile(int function, int length) {}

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
    Map<DataFile, List<Subject>> files = dataFiles(subjects);
    List<Path> folders = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    try {
      for (String searcher : results.searchers()) {
        String name = FileNames.readable(searcher);
        boolean free = taken.add(name.toLowerCase(Locale.ROOT));
        Path home = folder.resolve(free ? name : FileNames.distinct(searcher));
        Files.createDirectories(home.resolve("data"));
        var index = new StringBuilder();
        for (var file : files.entrySet()) {
          index.append(writeData(home, file.getKey(), file.getValue(), results, searcher));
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

  /**
   * A BBOB problem has its own number, another one named "f8 ..." is function 8 if that is free,
   * and the rest take the lowest numbers that are left.
   */
  private static Map<DataFile, List<Subject>> dataFiles(List<Subject> subjects) {
    Map<DataFile, List<Subject>> files = new LinkedHashMap<>();
    List<Subject> others = new ArrayList<>();
    for (Subject subject : subjects) {
      var bbob = subject.bbob();
      if (bbob == null) {
        others.add(subject);
      } else {
        var file = new DataFile(bbob.function(), subject.length());
        files.computeIfAbsent(file, unused -> new ArrayList<>()).add(subject);
      }
    }
    List<Subject> unnumbered = new ArrayList<>();
    for (Subject subject : others) {
      var named = NUMBERED.matcher(subject.name());
      int number = named.lookingAt() ? Integer.parseInt(named.group(1)) : 0;
      var file = new DataFile(number, subject.length());
      if (number == 0 || files.putIfAbsent(file, List.of(subject)) != null) {
        unnumbered.add(subject);
      }
    }
    Set<Integer> used = new HashSet<>(files.keySet().stream().map(DataFile::function).toList());
    int next = 1;
    for (Subject subject : unnumbered) {
      while (!used.add(next)) {
        next++;
      }
      files.put(new DataFile(next, subject.length()), List.of(subject));
    }
    return files;
  }

  /** Writes one searcher's runs on one function, and returns their entry in the index. */
  private static String writeData(
      Path home, DataFile file, List<Subject> instances, StudyResults results, String searcher)
      throws IOException {
    var data = new StringBuilder();
    var ends = new StringBuilder();
    for (Subject subject : instances) {
      var bbob = subject.bbob();
      int count = 0;
      for (Run run : results.runs(subject.name(), searcher)) {
        data.append(lines(subject, run));
        int instance = bbob == null ? ++count : bbob.instance();
        double gap = gap(subject, run.costAt((double) run.evaluations()));
        ends.append(String.format(Locale.ROOT, ", %d:%d|%.1e", instance, run.evaluations(), gap));
      }
    }
    if (data.isEmpty()) {
      return "";
    }
    String stem = "data/f" + file.function() + "_DIM" + file.length();
    // COCO logs by target in one file and by time in the other. Every improvement serves for both.
    Files.writeString(home.resolve(stem + ".dat"), data);
    Files.writeString(home.resolve(stem + ".tdat"), data);
    return String.format(
        Locale.ROOT,
        "suite = 'bbob', funcId = %d, DIM = %d, Precision = 1.000e-08, algId = '%s',"
            + " logger = 'bbob', data_format = 'bbob-new2'\n%% %s\n%s.dat%s\n",
        file.function(),
        file.length(),
        home.getFileName(),
        FileNames.readable(instances.get(0).name()),
        stem,
        ends);
  }

  /** The first evaluation, every improvement, and the last evaluation. */
  private static String lines(Subject subject, Run run) {
    var text = new StringBuilder();
    text.append("% f evaluations | g evaluations | best - optimum | fitness | best fitness\n");
    double[] counts = run.improvements().evaluations();
    double last = 1;
    if (counts.length == 0 || counts[0] > 1) {
      text.append(line(subject, 1, run.firstCost()));
    }
    for (double count : counts) {
      text.append(line(subject, (long) count, run.costAt(count)));
      last = count;
    }
    if (last < (double) run.evaluations()) {
      text.append(line(subject, run.evaluations(), run.costAt(last)));
    }
    return text.toString();
  }

  private static String line(Subject subject, long count, double cost) {
    double best = Math.min(NO_VALUE, cost);
    return String.format(
        Locale.ROOT, "%d 0 %+.9e %+.9e %+.9e\n", count, gap(subject, cost), best, best);
  }

  private static double gap(Subject subject, double cost) {
    double gap = cost - subject.cost(subject.optimum().orElseThrow());
    return Math.max(0, Math.min(NO_VALUE, gap));
  }
}
