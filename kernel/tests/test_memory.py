"""A notebook session stays within Binder's 2 GB."""

import re
from pathlib import Path

import pytest
from session import BINDER_HEAP, start

LEFT_FOR_JUPYTER_MB = 400


def test_editing_and_rerunning_a_large_search_50_times(tmp_path: Path) -> None:
    if not Path("/proc/self/status").exists():
        pytest.skip("needs Linux")
    with start(tmp_path, env={"EVOBOOK_JVM_OPTS": BINDER_HEAP}) as session:
        for edit in range(50):
            session.run(f"""
                var problem = Problem
                    .minimize(Fitness.vectorized(x -> x.square().sum(new int[] {{1}})))
                    .solutionLength(1000).initialBounds(-1, 1).seed({edit}).build();
                var snes = Snes.on(problem).popsize(1000).stdevInit({edit + 1}).build();
                snes.afterStepHook().add(s -> Map.of("at", snes.status().array("center").norm()));
                snes.run(2);
                snes.population()""")
        status = session.run('Files.readString(Path.of("/proc/self/status"))').text
    (peak_kb,) = re.findall(r"VmHWM:\s*(\d+)", status)
    print(f"Peak of the kernel's memory: {int(peak_kb) // 1024} MB")
    assert int(peak_kb) / 1024 < 2000 - LEFT_FOR_JUPYTER_MB
