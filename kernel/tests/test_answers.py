"""Programs, plans, fits and confirmed bests in the kernel."""

import os
import re

import psutil
import pytest
from session import Session


def test_a_fit_is_a_table_with_its_errors(kernel: Session) -> None:
    """The mean of 1, 2 and 6 is 3, with a standard error of sqrt(7 / 3)."""
    kernel.run("""var averaged = AutoSearch.on(Problem.leastSquares(s ->
            DoubleStream.of(1, 2, 6).map(y -> s.value("level") - y).toArray())
        .variables(Variable.real("level", 0, 9).unit("mm")).seed(1).build()).budget(40).build();
        averaged.run();""")
    fit = kernel.run("Fit.of(averaged)").result
    assert "<td>level (mm)</td>" in fit["text/html"]
    numbers = re.findall(r"-?[\d.]+", fit["text/plain"].partition("level (mm)")[2])[:4]
    error, student = (7 / 3) ** 0.5, 4.302653
    expected = [3, error, 3 - student * error, 3 + student * error]
    assert list(map(float, numbers)) == pytest.approx(expected, rel=1e-4)
    plan = kernel.run("averaged.plan()").result["text/html"]
    assert "<table" in plan and "a new best" in plan


def test_a_confirmed_best_shows_its_interval_and_its_solution(kernel: Session) -> None:
    shown = kernel.run("""var lucky = Snes.on(
        Problem.minimize(Fitness.plain(x -> Fitness.random().nextGaussian()))
            .variables(Variable.real("dose", 0, 1)).noisy().seed(1).build()).budget(20).build();
        lucky.run();
        lucky.confirmBest(2, 5)""").result
    assert "95% confidence interval" in shown["text/html"] and "<th>dose</th>" in shown["text/html"]


def test_the_stop_button_ends_the_programs_and_the_search_goes_on(kernel: Session) -> None:
    kernel.run("""Files.writeString(Path.of("solver.sh"), "sleep 600; echo loss = $1");
        var outer = Snes.on(Problem.simulate(Program.of("sh", "solver.sh", "{x}"))
            .variables(Variable.real("x", 0, 1)).minimize("loss").workers(2).build())
            .budget(6).build();""")
    jvm = psutil.Process(int(kernel.number("ProcessHandle.current().pid()")))
    started: list[psutil.Process] = []

    def both_sleep(_: object) -> bool:
        started[:] = jvm.children(recursive=True)
        return len(started) == 4

    assert "nterrupted" in kernel.attempt("live(outer).run();", interrupt_when=both_sleep).error
    assert not [p for p in started if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]
    kernel.run('Files.writeString(Path.of("solver.sh"), "echo loss = $1"); outer.run();')
    assert kernel.number("outer.evaluations().size()") == 6


def test_a_program_does_not_inherit_the_kernels_allocator(kernel: Session) -> None:
    told = kernel.run("""Program.of("sh", "-c", "echo arenas = none$MALLOC_ARENA_MAX", "{x0}")
        .run(TestFunctions.sphere(1).build().generateBatch(1).get(0))""")
    assert told.text == "{arenas=none" + os.environ.get("MALLOC_ARENA_MAX", "") + "}"


def test_every_public_class_can_be_named_with_no_import(kernel: Session) -> None:
    """Two imported packages with a class of one name would make it ambiguous."""
    names = kernel.run("""dev.evobook.kernel.internal.Catalog.classNames().stream()
        .map(name -> dev.evobook.kernel.internal.Catalog.find(name).get())
        .filter(type -> java.lang.reflect.Modifier.isPublic(type.getModifiers()))
        .map(type -> type.getSimpleName() + ".class").collect(Collectors.joining(","))""").text
    assert "Program.class" in names
    foreign = f'Stream.of({names}).filter(c -> !c.getName().startsWith("dev.evobook")).toList()'
    assert kernel.run(foreign).text == "[]"
