package dev.evobook.study;

import dev.evobook.internal.support.Console;
import dev.evobook.problem.Problem;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The runs that a study need not make again: those before an interrupt, and those on disk. */
final class FinishedRuns {
  private final @Nullable Path studyFolder;
  private final Map<Trial, Run> runs = new ConcurrentHashMap<>();
  private final Map<Subject, RunFolder> folders = new ConcurrentHashMap<>();
  private final Map<Subject, Witness> witnesses = new ConcurrentHashMap<>();

  FinishedRuns(@Nullable Path studyFolder) {
    this.studyFolder = studyFolder;
  }

  /** Keeps or loads the runs of these trials, as far as their problems have not changed. */
  void takeUp(Map<Subject, Problem> problems, List<Trial> trials) {
    Path study = studyFolder;
    if (study == null) {
      runs.keySet().retainAll(new HashSet<>(trials));
      problems.forEach(this::dropIfChanged);
      return;
    }
    clear();
    problems.forEach((subject, p) -> folders.put(subject, RunFolder.claim(study, subject, p)));
    for (Trial trial : trials) {
      runs.computeIfAbsent(trial, Objects.requireNonNull(folders.get(trial.subject()))::load);
    }
  }

  private void dropIfChanged(Subject subject, Problem problem) {
    Witness witness = witnesses.get(subject);
    if (witness != null && witness.check(problem) == Witness.Verdict.CHANGED) {
      witnesses.remove(subject);
      runs.keySet().removeIf(trial -> trial.subject().equals(subject));
      new Console()
          .print(
              "The function of \"" + subject.name() + "\" has changed, so its runs start again.\n");
    }
  }

  Run add(Trial trial, Trial.Result result) {
    Run run = trial.toRun(result.history());
    RunFolder folder = folders.get(trial.subject());
    if (folder != null) {
      folder.save(trial, result);
    }
    result.witness().ifPresent(witness -> witnesses.putIfAbsent(trial.subject(), witness));
    runs.put(trial, run);
    return run;
  }

  boolean has(Trial trial) {
    return runs.containsKey(trial);
  }

  int count() {
    return runs.size();
  }

  List<Run> of(List<Trial> trials) {
    return trials.stream().map(runs::get).filter(Objects::nonNull).toList();
  }

  void clear() {
    runs.clear();
    witnesses.clear();
  }
}
