"""What a program or a person at the command line may rely on."""

import csv
import io
import json
import pickle
import re

import pytest

import stuessi
from stuessi import files
from stuessi.files import SOURCES
from stuessi.plots import sketch
from stuessi.publish import reference

FIELDS = {"x", "moment", "shear", "deflection"}
KEYS = {
    "hall-column-1944": FIELDS | {"critical_factors"},
    "stiffened-arch-1940": {"critical_thrusts", "x", "modes"},
    "chain-bridge-1940": {"cable_pull", "cable_pull_dead", "spans"},
    "frame-bridge-1935": FIELDS
    | {"cable_pull", "cable_pull_dead", "frame_thrust", "frame_thrust_dead"},
    "model-arch-1943": {"thrust", "critical_factors", "frequencies", "x", "modes", "deflection"},
}


@pytest.mark.parametrize("name", KEYS)
def test_solve_in_every_form(name, cli, tmp_path):
    path, model = SOURCES / f"examples/{name}.toml", stuessi.example(name)
    assert KEYS[name] <= json.loads(cli("solve", path, "--json").stdout).keys()
    rows = list(csv.DictReader(io.StringIO(cli("solve", path, "--csv").stdout)))
    assert [float(row["x"]) for row in rows] == model.solve().to_frame()["x"].tolist()
    assert model.title in cli("solve", path, "--plot", tmp_path / "plot.png").stdout
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("kind", files.KINDS)
def test_a_model_and_its_result_pickle_copy_and_show(kind):
    model = stuessi.load_text(files.template(kind)).replace(title="<b>$x$")
    result = model.solve()
    assert pickle.loads(pickle.dumps(model)) == model
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert type(model)(**model.model_dump()) == model
    for shown in (model, result):
        assert "&lt;b&gt;" in shown._repr_html_()
    assert sketch(model).lines
    with pytest.raises(stuessi.InputError, match="did you mean title"):
        model.replace(titel="x")


def test_batches_envelopes_and_refusals_pickle():
    bridge = stuessi.example("chain-bridge-1940")
    batch = pickle.loads(pickle.dumps(bridge.solve_many([bridge.loads], "exact")))
    assert batch[0].cable_pull == pytest.approx(bridge.solve("exact").cable_pull)
    assert pickle.loads(pickle.dumps(bridge.envelope())).to_dict() == bridge.envelope().to_dict()
    assert pickle.loads(pickle.dumps(stuessi.BucklingError("", 0.5))).critical_factor == 0.5


def test_a_failed_solve_prints_no_numbers_and_keeps_the_plot(cli, tmp_path):
    path, plot = tmp_path / "rib.toml", tmp_path / "plot.png"
    path.write_text(files.template("arch-rib").replace("vertical = 60", "vertical = 600"))
    plot.write_text("old")
    run = cli("solve", path, "--json", "--plot", plot)
    assert (run.exit_code, run.stdout, plot.read_text()) == (3, "", "old")
    assert "critical load factor" in run.stderr


def test_solving_imports_neither_matplotlib_nor_jupyter(python):
    program = f"""
import sys, stuessi
for name in {list(KEYS)}:
    stuessi.example(name).solve()
print(sorted({{"matplotlib", "IPython", "pandas"}} & set(sys.modules)))"""
    assert python("-c", program).stdout == "[]\n"


def test_the_input_reference_is_current():
    assert reference.PATH.read_text("utf-8") == reference.reference(), "run make refresh"


README = (SOURCES / "README.md").read_text("utf-8")


def test_the_readmes_python_prints_what_it_says(python):
    blocks = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    said = re.findall(r"print\(.*\)  # (.*)", "".join(blocks))
    assert said
    assert python("-c", "\n".join(blocks), cwd=SOURCES).stdout.splitlines() == said


def test_the_readmes_commands_run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"(?m)^stuessi ((?:new|solve|envelope|vibration|report) [^#\n]*)", README)
    commands = [command for command in commands if "--watch" not in command]  # which never ends
    assert len(commands) == 5
    for command in commands:
        words, _, target = command.partition(">")
        run = cli(*words.split())
        assert run.exit_code == 0, run.stderr
        if target:
            (tmp_path / target.strip()).write_text(run.stdout)


def test_the_page_on_studies_runs(python):
    page = (SOURCES / "docs" / "studies.md").read_text("utf-8")
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    run = python("-c", "\n".join(blocks), cwd=SOURCES)
    assert run.returncode == 0, run.stderr
    assert "The worst loaded length" in run.stdout


def test_the_help_names_every_kind(cli):
    said = "".join(cli("new", "--help").output.split())
    assert ",".join(files.KINDS) in said


def test_the_command_starts_without_the_solver(python):
    assert (
        python("-c", "import sys, stuessi.cli; print('numpy' in sys.modules)").stdout == "False\n"
    )
