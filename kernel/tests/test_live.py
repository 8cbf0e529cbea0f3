"""Live charts and interrupts."""

import re

from session import Cell, Session

SLOW = """Snes.on(Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1]))
    .solutionLength(2).initialBounds(-1, 1).seed(1).build()).build()"""
PAUSE = "LockSupport.parkNanos(10_000_000)"


def pictures(cell: Cell) -> set[str]:
    found = (re.search(r'base64,([^"]+)', frame["text/html"]) for frame in cell.frames)
    return {match.group(1) for match in found if match}


def watch_until_it_has_changed(kernel: Session, name: str) -> Cell:
    """Runs a search that only an interrupt ends, and interrupts it at its third picture."""
    kernel.run(f"""
        var {name} = {SLOW};
        {name}.afterStepHook().add(s -> {{ {PAUSE}; return Map.of("mine", 1.5); }});""")
    return kernel.attempt(
        f"live({name}).runUntil(s -> false); int afterwards = 1;",
        interrupt_when=lambda cell: len(pictures(cell)) >= 3,
    )


def test_one_output_is_updated_in_place_at_most_five_times_a_second(kernel: Session) -> None:
    cell = watch_until_it_has_changed(kernel, "watched")
    assert len(cell.contents("display_data")) == 1
    shown = [m for m in cell.messages if m["msg_type"].endswith("display_data")]
    assert len({m["content"]["transient"]["display_id"] for m in shown}) == 1
    assert len(shown) <= 2 + 5 * cell.seconds
    assert re.search(r"step \d+ \| best \S+ \| .*steps?", cell.frames[-1]["text/plain"])
    assert "mine" in cell.frames[-1]["text/plain"]


def test_an_interrupt_keeps_the_chart_and_the_run_goes_on_from_there(kernel: Session) -> None:
    cell = watch_until_it_has_changed(kernel, "stopped")
    assert "Interrupted" in cell.error
    assert "image/png" in cell.frames[-1]
    assert "cannot find symbol" in kernel.attempt("afterwards").error
    step = int(kernel.number('stopped.status().number("iter")'))
    assert f"step {step:,} |" in cell.frames[-1]["text/plain"]
    assert "interrupted" in cell.frames[-1]["text/plain"]

    again = kernel.run("live(stopped).run(20)")
    assert f"step {step + 20:,} of {step + 20:,}" in again.frames[-1]["text/plain"]
    same = kernel.run(f"""
        var unbroken = {SLOW};
        unbroken.run({step + 20});
        Arrays.equals(unbroken.center().toDoubleArray(), stopped.center().toDoubleArray())""")
    assert same.text == "true"


def test_any_chart_can_be_the_view(kernel: Session) -> None:
    cell = kernel.run(f'live({SLOW}, s -> Charts.convergence(s).withTitle("Own view")).run(5)')
    assert "Own view" in cell.frames[-1]["text/plain"]


def test_a_broken_chart_does_not_stop_the_search(kernel: Session) -> None:
    cell = kernel.run(f'live({SLOW}, s -> {{ throw new Error("<no> chart"); }}).run(50)')
    assert "step 50 of 50" in cell.frames[-1]["text/plain"]
    assert "could not be drawn: &lt;no&gt; chart" in cell.frames[-1]["text/html"]


def test_an_unknown_key_lists_the_known_ones(kernel: Session) -> None:
    cell = kernel.run(f'live({SLOW}, "bset_eval").run(5)')
    assert re.search("bset_eval.*best_eval", cell.frames[-1]["text/plain"])


def test_a_failing_search_keeps_its_chart(kernel: Session) -> None:
    cell = kernel.attempt(f"""
        var failing = {SLOW};
        failing.beforeStepHook().add(s -> {{
            if (s.status().number("iter") == 9) throw new IllegalStateException("at nine");
        }});
        live(failing).run(20)""")
    assert "at nine" in cell.error
    assert re.search("step 9 of 20.*failed", cell.frames[-1]["text/plain"])
    assert "image/png" in cell.frames[-1]
