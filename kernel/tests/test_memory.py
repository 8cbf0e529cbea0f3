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


def test_100_000_live_steps_grow_by_no_more_than_history_and_snapshots(tmp_path: Path) -> None:
    if not Path("/proc/self/status").exists():
        pytest.skip("needs Linux")
    # Nine numbers and the seconds for each step, the default snapshot budget, and the record's.
    allowed = 100_000 * 10 * 8 + (16 << 20) + (2 << 20)
    # A heap of fixed size, so that the collector's sizing is not taken for growth.
    options = "-Xms192m -Xmx192m -XX:+AlwaysPreTouch -XX:TieredStopAtLevel=1"
    # Nor are dead objects that a collection may leave in place, or the unused rest of a huge page.
    options += " -XX:MarkSweepAlwaysCompactCount=1 -XX:-UseTransparentHugePages"
    with start(tmp_path, env={"EVOBOOK_JVM_OPTS": options}) as session:
        session.run(r"""
            long used() throws Exception {
                // Dropped arrays and freed pages vary by tens of MB, which would hide a leak.
                dev.evobook.internal.memory.Reclaimer.collect();
                System.gc(); // for the Reclaimer's records of what it has just freed
                com.sun.jna.Function.getFunction("c", "malloc_trim").invokeInt(new Object[] {0L});
                String status = Files.readString(Path.of("/proc/self/status"));
                long resident = Long.parseLong(status.split("RssAnon:\\s*")[1].split(" ")[0]);
                return 1024 * resident - Runtime.getRuntime().freeMemory();
            }
            var weights = TestFunctions.sphere(10).seed(1).build().makeUniform(10);
            var problem = Problem
                .minimize(Fitness.vectorized(x -> weights.mul(x).square().sum(new int[] {1})))
                .solutionLength(10).seed(1).build();
            Snes searcher() {
                var snes = Snes.on(problem).recordBudget(2 << 20).build();
                snes.afterStepHook().add(s -> Map.of("at", weights.sub(s.center()).norm()));
                snes.afterStepHook().add(s -> Map.of("top", s.population().values().max()));
                return snes;
            }
            // The JIT's code and scratch space would add up to 3 MB that are not the search's.
            void stopCompiling() throws Exception {
                Path rule = Files.writeString(Path.of("jit"), "[{match: \"*.*\", Exclude: true}]");
                java.lang.management.ManagementFactory.getPlatformMBeanServer().invoke(
                    new javax.management.ObjectName("com.sun.management:type=DiagnosticCommand"),
                    "compilerDirectivesAdd",
                    new Object[] {new String[] {rule.toString()}},
                    new String[] {String[].class.getName()});
            }
            // One call, since compiling a cell between the two readings takes memory too.
            long growth() throws Exception {
                live(searcher()).run(30_000);
                stopCompiling();
                used(); // the first reading loads classes of its own
                long before = used();
                var snes = searcher();
                live(snes).run(100_000);
                long after = used();
                java.lang.ref.Reference.reachabilityFence(snes);
                return after - before;
            }""")
        grown = session.number("growth()")
    print(f"Growth over 100,000 steps: {grown / 1e6:.1f} MB")
    assert grown < allowed
