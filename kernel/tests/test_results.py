"""How results, printed text and mistakes appear in a cell."""

import base64
import re
from html.parser import HTMLParser

import pytest
from session import SPHERE, Session


class Page(HTMLParser):
    """The tags and table cells of an output, as a browser would read them."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.tags: set[str] = set()
        self.rows: list[list[str]] = []
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")

    def handle_data(self, data: str) -> None:
        if self.rows and self.rows[-1]:
            self.rows[-1][-1] += data


def test_a_batch_shows_names_evals_the_best_row_and_unevaluated_rows(kernel: Session) -> None:
    cell = kernel.run("""
        var named = Problem.minimize(Fitness.plain(x -> x[0] + x[1]))
            .variables("<b>width</b>", "$a$ & b").bounds(0, 9).build();
        var three = named.batchOf(new double[][] {{1, 2.5}, {0.125, 1e-7}, {4, 4}});
        named.evaluate(three.slice(0, 2));
        three""")
    page = Page(cell.result["text/html"])
    assert page.rows == [
        ["", "<b>width</b>", "$a$ & b", "eval", ""],
        ["0", "1", "2.5", "3.5", ""],
        ["1", "0.125", "1e-07", "0.125", "best"],
        ["2", "4", "4", "\N{EN DASH}", "not evaluated"],
    ]
    assert "b" not in page.tags
    assert re.search(r"1 +0.125 +1e-07 +0.125 +best", cell.text)


def test_a_simulated_batch_shows_units_choices_outputs_and_failures(kernel: Session) -> None:
    cell = kernel.run("""
        var rod = Problem.simulate(s -> Map.of("mass", 8 / s.integer("ribs"), "mode", "bent"))
            .variables(Variable.integer("ribs", 0, 4).unit("pcs"),
                Variable.choice("metal", "tin", "zinc"))
            .minimize("mass").onFailure(OnFailure.SCORE_WORST).build();
        var rods = rod.batchOf(new double[][] {{2, 1}, {0, 0}});
        rod.evaluate(rods);
        rods""")
    names, sound, failed = Page(cell.result["text/html"]).rows
    assert names == ["", "ribs (pcs)", "metal", "mass", "mode", ""]
    assert sound == ["0", "2", "zinc", "4", "bent", "best"]
    assert re.fullmatch("failed: .*by zero", failed[-1])


def test_a_table_from_a_file_shows_what_was_skipped(kernel: Session) -> None:
    cell = kernel.run(r"""
        Tables.read(Files.writeString(Path.of("noted.csv"), "t,y\n0,1\n# 1,9\n2,3\n"))""")
    assert "row 3: skipped as a comment" in cell.text
    assert "row 3: skipped as a comment" in cell.result["text/html"]


def test_a_huge_batch_shows_its_ends_its_size_and_its_best_row(kernel: Session) -> None:
    cell = kernel.run("""
        SolutionBatch huge() {
            var batch = Problem.minimize(x -> x.sum()).solutionLength(1000).initialBounds(0, 1)
                .dataType(DataType.FLOAT32).build().generateBatch(100_000);
            batch.setEvals(IntStream.range(0, 100_000).mapToDouble(i -> i ^ 777).toArray());
            return batch;
        }
        huge()""")
    rows = Page(cell.result["text/html"]).rows
    assert "100,000 solutions of 1,000 variables" in cell.text
    assert (rows[1][0], rows[-1][0], rows[0][-3]) == ("0", "99999", "x999")
    assert [row[0] for row in rows if row[-1] == "best"] == ["777"]
    assert len(cell.result["text/html"]) < 10_000


@pytest.fixture(scope="module")
def searched(kernel: Session) -> Session:
    kernel.run(f"""
        var shown = Snes.on({SPHERE}).build();
        shown.afterStepHook().add(s -> Map.of("<i>key</i>", 7));
        shown.run(30);""")
    return kernel


@pytest.mark.parametrize(
    ("code", "cells"),
    [
        ("shown.best()", {"x4", "eval"}),
        ("shown.status()", {"iter", "30", "center", "<i>key</i>", "7"}),
        ("shown.history()", {"best_eval", "<i>key</i>", "1", "30"}),
        ('Table.create("t", StringColumn.create("<i>c</i>", "<i>v</i>"))', {"<i>v</i>"}),
        ("shown.problem().manager().arange(6000).reshape(2, 3, 1000)", {"1, 2", "999", "5999"}),
        ("shown.problem().manager().create(new double[][] {{1, 0.25}}).transpose()", {"0.25"}),
        ("shown.problem().manager().create(new boolean[] {true, false})", {"true", "false"}),
        ("help(Snes.class)", {"option", "default"}),
        ("help()", {"Snes"}),
    ],
)
def test_results_are_tables_with_a_text_twin(searched: Session, code: str, cells: set[str]) -> None:
    result = searched.run(code).result
    page = Page(result["text/html"])
    assert cells <= {cell for row in page.rows for cell in row}
    assert all(cell in result["text/plain"] for cell in cells)
    assert "i" not in page.tags


def test_help_gives_each_option_a_meaning_and_a_default(kernel: Session) -> None:
    rows = Page(kernel.run("help(Snes.class)").result["text/html"]).rows
    assert {"popsize", "stdevInit", "seed"} <= {row[0].partition("(")[0] for row in rows}
    assert all(all(row) for row in rows)


def test_a_chart_is_a_picture_with_a_text_twin(searched: Session) -> None:
    result = searched.run("Charts.convergence(shown)").result
    assert base64.b64decode(result["image/png"]).startswith(b"\x89PNG")
    assert "best" in result["text/plain"]


@pytest.mark.parametrize(
    ("kind", "data"),
    [("Category", 'List.of("steel", "oak"), List.of(24.1, 15.3)'), ("Pie", "24.1")],
)
def test_an_xchart_chart_is_a_picture(kernel: Session, kind: str, data: str) -> None:
    result = kernel.run(f"""
        var plain{kind} = new org.knowm.xchart.{kind}ChartBuilder().title("Mass").build();
        plain{kind}.addSeries("kg", {data});
        plain{kind}""").result
    assert base64.b64decode(result["image/png"]).startswith(b"\x89PNG")
    assert result["text/plain"].startswith("Chart: Mass")


def test_an_animation_is_a_gif_with_a_still_twin(searched: Session) -> None:
    result = searched.run("Charts.animate(shown)").result
    assert "data:image/gif;base64,R0lGOD" in result["text/html"]
    assert "image/png" in result


def test_a_freed_array_names_keep(kernel: Session) -> None:
    kernel.run("""
        NDArray[] leaked = new NDArray[1];
        var leaking = Problem.minimize(x -> (leaked[0] = x.square()).sum())
            .solutionLength(2).initialBounds(0, 1).build();
        leaking.evaluate(leaking.generateBatch(1));""")
    for code in ("leaked[0]", "leaked[0].add(1)"):
        assert "keep" in kernel.attempt(code).error


def test_plain_arrays_show_their_elements(kernel: Session) -> None:
    assert kernel.run("new double[][] {{1, 2.5}, {}}").text == "[[1.0, 2.5], []]"


def test_a_null_result_shows_nothing(kernel: Session) -> None:
    cell = kernel.run('String absent = null; System.getProperty("no such property")')
    assert not cell.contents("execute_result")


def test_no_public_class_is_hidden_by_another_of_the_same_name(kernel: Session) -> None:
    names = kernel.run("""
        dev.evobook.kernel.internal.Catalog.classNames().stream().filter(name -> {
            try {
                return java.lang.reflect.Modifier.isPublic(Class.forName(name).getModifiers());
            } catch (ClassNotFoundException e) {
                throw new AssertionError(e);
            }
        }).collect(Collectors.joining(" "))""").text.split()
    assert "dev.evobook.status.Status" in names
    names += ["tech.tablesaw.api.Table", "ai.djl.ndarray.types.Shape", "java.util.List"]
    literals = ", ".join(name.rpartition(".")[2] + ".class" for name in names)
    found = kernel.run(f'Stream.<Class<?>>of({literals}).map(Class::getName).toList() + ""')
    assert found.text == f"[{', '.join(names)}]"


def test_text_and_displays_keep_their_order(kernel: Session) -> None:
    cell = kernel.run('{ System.out.print("ä"); display("b"); System.out.print("c"); } "d"')
    outputs = cell.contents("stream", "display_data", "execute_result")
    assert [c.get("text") or c["data"]["text/plain"] for c in outputs] == ["ä", "b", "c", "d"]


def test_a_logger_of_every_step_loses_none_of_20_000_lines(kernel: Session) -> None:
    cell = kernel.run("""
        var logged = Snes.on(Problem.minimize(Fitness.plain(x -> Math.sin(x[0])))
            .solutionLength(1).initialBounds(-1, 1).build()).build();
        logged.attach(new ConsoleLogger("step", 1, s -> (int) s.status().number("iter")));
        logged.run(20_000);""")
    steps = [float(line.removeprefix("step: ")) for line in cell.stream("stdout").splitlines()]
    assert steps == list(range(1, 20_001))


def test_a_flood_of_println_arrives_whole_in_few_messages(kernel: Session) -> None:
    cell = kernel.run("for (int i = 0; i < 50_000; i++) System.out.println(i);")
    assert cell.stream("stdout").split() == [str(i) for i in range(50_000)]
    assert len(cell.messages) < 1_000


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("Problem.minimize(x -> x.sum()).initialBounds(0, 1).build()", "solutionLength"),
        (f'Snes.on({SPHERE}).build().status().number("bset")', "best_eval"),
        (f"Snes.on({SPHERE.replace('.sum()', '')}).build().run(1)", "shape"),
    ],
)
def test_a_mistake_gets_a_short_message(kernel: Session, code: str, advice: str) -> None:
    error = kernel.attempt(code).error
    assert advice in error
    assert len(error.splitlines()) <= 8
    assert not re.search(r"\bat (java|jdk|org|dev)\.|REPL|JShell", error)


def test_an_exception_points_at_the_line_of_the_notebook(kernel: Session) -> None:
    model = kernel.run("double faulty(double[] x) {\n  int n = 7;\n  return x[n];\n}")
    error = kernel.attempt("faulty(new double[1])").error
    assert "ArrayIndexOutOfBoundsException: Index 7" in error
    assert f"in cell [{model.number}]: return x[n];" in error


def test_compile_errors_and_magics_still_work(kernel: Session) -> None:
    assert "cannot find symbol" in kernel.attempt("undeclared + 1").error
    assert "Incomplete input" in kernel.attempt("if (true) {").error
    assert kernel.run('eval("20 + 1") + "!" // a comment').text == "21!"
    assert kernel.run("%time Math.sqrt(4)").text == "2.0"
