"""No statement of a cell is ever dropped: a cell prints what the same lines do as a program."""

import subprocess
from pathlib import Path

import pytest
from evobook import jdk
from session import Session, newest_jdk, start

MEMBERS = [
    "sealed interface Form permits Round, Open {}",
    "record Round(int r) implements Form { static int made; }",
    "non-sealed interface Open extends Form {}",
    "sealed interface Part permits Bolt, Nut { int size(); }",
    "static non-sealed class Bolt implements Part { public int size() { return 8; } }",
    "record Nut(int size) implements Part {} static class LongBolt extends Bolt {}",
    "enum Mode { ON { int n() { return 1; } }, OFF; int n() { return 0; } };",
    '@SuppressWarnings({"a", "b"}) static <T extends Comparable<T>> T same(T t) { return t; }',
    "static int pick(int n) { return switch (n) { case 0 -> 5; default -> throw new Error(); }; }",
]
STATEMENTS = [
    "int a = switch (pick(0)) { case 5 -> 1; default -> throw new Error(); } + 1;",
    "switch (a) { case 2 -> a++; default -> throw new Error(); }",
    "a += switch (a) { case 1: case 3: yield 4; default: { yield -1; } };",
    "int[][] grid = {{1}, {2, 3}}; a += new int[] {7}[0];",
    "if (a < 0) a = 0; else if (a > 99) { a = 1; } else a += grid[1][1];",
    "do a++; while (a < 20); while (a < 22) a++;",
    "do { a++; } while (a < 25); { a *= 2; } ++a;",
    "try { a /= 0; } catch (ArithmeticException | Error e) { a++; } finally { a++; }",
    "outer: for (;;) { for (int i = 0; ; i++) { a += i; if (i > 2) break outer; } }",
    "Runnable task = () -> { System.out.println(\"};\" + '}' + '\\'' + '\"'); }; task.run();",
    "var point = new Object() { int x = 3; }; a += point.x; // not the end; }",
    'a += """\n  }; \\""" /* "\n%d\nb=%s\n  """.length(); /* ; */',
    "a += java.util.List.<Form>of(new Round(2)).get(0) instanceof Round r && r.r() < 3 ? 1 : 0;",
    "synchronized (task) { a += Mode.ON.n() + same(2) + new LongBolt().size(); }",
]
SINCE_21 = [
    "a += switch ((Form) new Round(4)) { case Round(int r) when r > 3 -> r; case null, default"
    " -> throw new Error(); };",
    "switch ((Object) a) { case Integer i when i > 0 -> a++; default -> {} }",
]


@pytest.mark.parametrize("newest", [False, True], ids=["usual JDK", "newest JDK"])
def test_a_cell_is_split_as_the_compiler_does(newest: bool, tmp_path: Path) -> None:
    home = newest_jdk() if newest else Path(jdk.find().java).resolve().parents[1]
    with start(tmp_path, env={"JAVA_HOME": str(home)}) as session:
        modern = session.number("Runtime.version().feature()") >= 21
        statements = STATEMENTS + SINCE_21 * modern
        members = "\n".join(MEMBERS)
        body = "".join(f"{line}\nSystem.out.println(a);\n" for line in statements)
        program = tmp_path / "Main.java"
        program.write_text(
            f"class Main {{{members} public static void main(String[] x) {{{body}}}}}"
        )
        expected = subprocess.check_output([home / "bin/java", program], text=True)
        assert len(expected.splitlines()) == len(statements) + 1

        assert session.run(members + body).stream("stdout") == expected
        (tmp_path / "lines.jsh").write_text(body)
        assert session.run("%load lines.jsh").stream("stdout") == expected
        assert session.run(f"{STATEMENTS[0]} a // the result").text == "2"
        assert "expected" in session.attempt(f"{STATEMENTS[0][:-1]}\nint b = 2;").error


def test_a_sealed_family_survives_being_run_again_and_edited(kernel: Session) -> None:
    family = """sealed interface Beam permits Tube, Plate {}
        record Tube() implements Beam {}
        non-sealed class Plate implements Beam { int n = 1; }
        List<Beam> beams = List.of(new Tube(), new Plate()); new Plate().n + beams.size()"""
    assert kernel.number(family) == kernel.number(family) == 3
    assert kernel.number("record Tube(int d) implements Beam {} new Tube(5).d()") == 5
