"""Functions from cells, on a real Spark master with two workers that have no Evobook."""

import re
import subprocess
from collections.abc import Iterator

import pytest
from evobook import jars, jdk
from session import ROOT, Session, start

ADDON = ROOT / "library" / "spark" / "target" / "addon"
CLUSTER = ROOT / "library/spark/src/test/java/dev/evobook/spark/LoopbackCluster.java"
LOOPBACK = {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_LOCAL_HOSTNAME": "127.0.0.1"}

SETTINGS = """new SparkConf().setMaster("%s")
    .set("spark.executor.memory", "512m")
    .set("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1")"""

HELPERS = """
ProblemBuilder problemOf(Fitness f) { return Problem.minimize(f).solutionLength(2).seed(1); }
double score(Problem p) {
    var batch = p.batchOf(new double[] {1, 2});
    p.evaluate(batch);
    return batch.eval(0, 0);
}
double onSpark(Fitness f) { return score(problemOf(f).evaluator(spark).build()); }
String trace(ProblemBuilder builder) {
    var searcher = Snes.on(builder.build()).build();
    searcher.run(4);
    return Arrays.toString(searcher.history().column("mean_eval"));
}"""


@pytest.fixture(scope="module")
def master(tmp_path_factory: pytest.TempPathFactory) -> Iterator[str]:
    assert any(ADDON.glob("evobook-spark-*.jar")), "run ./lab test, or ./lab install --spark"
    home = tmp_path_factory.mktemp("spark")
    command = [jdk.find().java, "-cp", f"{ADDON}/*", str(CLUSTER), str(home)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as cluster:
        assert cluster.stdout is not None
        url = cluster.stdout.readline().decode().strip()
        assert url.startswith("spark://127.0.0.1:")
        yield url


@pytest.fixture(scope="module")
def cells(master: str, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Session]:
    env = {**LOOPBACK, "EVOBOOK_ADDONS": str(ADDON)}
    with start(tmp_path_factory.mktemp("cells"), env=env) as session:
        connect = f"var spark = SparkEvaluator.on({SETTINGS % master}).subBatches(4);"
        assert not session.run(connect + HELPERS).contents("stream")
        yield session


def test_spark_is_not_among_the_kernels_own_jars() -> None:
    assert not [jar for jar in jars.library_folder().glob("*.jar") if "spark" in jar.name]


def test_a_function_runs_in_another_jvm_in_silence(cells: Session) -> None:
    cell = cells.run("""onSpark(Fitness.plain(x -> ProcessHandle.current().pid()))
        == ProcessHandle.current().pid()""")
    assert cell.text == "false"
    assert not cell.contents("stream")


def test_methods_classes_and_variables_of_other_cells_travel(cells: Session) -> None:
    cells.run("""
        double gain = 2.5;
        String label = "four";
        double[][] table = {{1, 2}, {3, 4}};
        record Point(double x, double y) {}
        var points = new ArrayList<>(List.of(new Point(1, 2), new Point(3, 5)));
        var weights = Map.of("a", 0.5);
        var local = problemOf(x -> x.sum()).build();
        NDArray goal = local.manager().create(new double[] {0.25, -1});""")
    cells.run("""
        class Line {
            static final double OFFSET = gain * 2;
            double slope = 1;
            double at(double x) { return slope * x * gain + OFFSET; }
        }
        var line = new Line();
        line.slope = 3;""")
    cells.run("""
        double misfit(double[] x) {
            return points.stream().mapToDouble(p -> Math.abs(line.at(p.x() * x[0]) - p.y())).sum()
                + label.length() * table[1][0] * weights.get("a");
        }""")
    cells.run("""Fitness mixed = x -> x.sub(goal).square().sum()
        .add(local.manager().create(misfit(x.toDoubleArray())));""")
    assert cells.number("onSpark(mixed)") == 0.75**2 + 3**2 + (10.5 + 22.5) + 6
    same = "trace(problemOf(mixed)).equals(trace(problemOf(mixed).evaluator(spark.seedsOnly())))"
    assert cells.run(same).text == "true"


def test_edits_take_effect_on_the_next_run(cells: Session) -> None:
    make = "var edited = problemOf(Fitness.plain(x -> model(x[1]))).evaluator(spark).build();"
    cells.run("double rate = 10; double model(double x) { return rate * x; }")
    assert cells.number(make + "score(edited)") == 20
    assert cells.number("rate = 11; score(edited)") == 22
    cells.run("double model(double x) { return rate + x; }")
    assert cells.number(make + "score(edited)") == 13


def test_a_subclass_of_problem_travels(cells: Session) -> None:
    cells.run("""
        class Shifted extends Problem {
            double shift = 40;
            Shifted() { super(Problem.builder(Sense.MIN).solutionLength(2).evaluator(spark)); }
            protected double fitness(double[] x) { return x[0] + shift + solutionLength(); }
        }""")
    assert cells.number("score(new Shifted())") == 43


def test_a_policy_learns_in_an_environment_of_a_cell(cells: Session) -> None:
    page = (ROOT / "docs" / "neuroevolution.md").read_text()
    (homing,) = re.findall(r"^class Homing .*?^}", page, re.MULTILINE | re.DOTALL)
    cells.run("double stride = 0.2; int units = 3;" + homing.replace("0.2 *", "stride *"))
    cells.run("""
        var steering = PolicyProblem.of(new Homing(), NetworkFactory.passInfo(info ->
            new SequentialBlock().add(Linear.builder().setUnits(units).build())
                .add(Linear.builder().setUnits(info.actLength()).build()))).seed(1);
        var here = Snes.on(steering.build()).build();
        var there = Snes.on(steering.evaluator(spark).build()).build();
        here.run(3);
        there.run(3);""")
    means = 'Arrays.toString(%s.history().column("mean_eval"))'
    assert cells.run(means % "there").text == cells.run(means % "here").text
    assert "factory now builds another" in cells.attempt("units = 4; there.step();").error


@pytest.mark.parametrize(
    ("declaration", "use", "reason"),
    [
        ("var stuck = new Thread();", "stuck.getPriority()", "class Thread"),
        ("DoubleSupplier stuck = () -> 1;", "stuck.getAsDouble()", "as a method"),
        ("var stuck = new Random(1);", "stuck.nextDouble()", "Fitness.random()"),
        ("int stuck = 0;", "stuck++", "assigns"),
        (
            "double stuck = 1; class Hidden { public static double get() { return stuck; } }",
            '(Double) Hidden.class.getMethod("get").invoke(null)',
            "reflection",
        ),
    ],
)
def test_what_cannot_travel_is_named(
    cells: Session, declaration: str, use: str, reason: str
) -> None:
    error = cells.attempt(f"{declaration} onSpark(Fitness.plain(x -> {use}))").error
    assert "variable `stuck`" in error
    assert reason in error


def test_an_error_points_at_its_cell(cells: Session) -> None:
    cell = cells.run("""class Melted extends RuntimeException { Melted() { super("too hot"); } }
        double melt(double x) { throw new Melted(); }""")
    error = cells.attempt("onSpark(Fitness.plain(x -> melt(x[0])))").error
    assert "too hot (at solution 0" in error
    assert f"in cell [{cell.number}]: double melt" in error


def test_the_samples_of_the_manual_run(cells: Session, master: str) -> None:
    page = (ROOT / "docs" / "spark.md").read_text()
    blocks = re.findall(r"^```java-fragment\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert blocks
    for block in blocks:
        # With the same settings, the executors that are running serve.
        cells.run(block.replace('"spark://host:7077"', SETTINGS % master))
