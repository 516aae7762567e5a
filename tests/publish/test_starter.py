"""The workflow that ``stuessi init`` writes, by where the package was installed from."""

import json

import pytest
import yaml

from stuessi.files import SOURCES

ADDRESS = "https://example.org/owner/stuessi"
GIT = {"vcs_info": {"vcs": "git", "commit_id": "0a1b", "requested_revision": "main"}}
ARCHIVE = {"archive_info": {}}


@pytest.fixture
def start(cli, tmp_path, monkeypatch):
    """What the command says, and the workflow's value of STUESSI."""

    def run(record):
        installed = tmp_path / "site/stuessi-1.dist-info"
        installed.mkdir(parents=True)
        (installed / "METADATA").write_text("Name: stuessi\nVersion: 1\n")
        if record:
            (installed / "direct_url.json").write_text(json.dumps(record))
        monkeypatch.syspath_prepend(installed.parent)
        said = cli("init", tmp_path / "book").stderr
        workflow = yaml.safe_load((tmp_path / "book/.github/workflows/book.yml").read_text())
        (step,) = (step for step in workflow["jobs"]["book"]["steps"] if "env" in step)
        return said, step["env"]["STUESSI"]

    return run


@pytest.mark.parametrize(
    ("record", "origin"),
    [
        ({"url": ADDRESS} | GIT, f"git+{ADDRESS}@0a1b"),
        ({"url": ADDRESS, "subdirectory": "a"} | GIT, f"git+{ADDRESS}@0a1b#subdirectory=a"),
        ({"url": f"{ADDRESS}.whl"} | ARCHIVE, f"{ADDRESS}.whl"),
    ],
)
def test_a_public_origin_needs_no_variable(record, origin, start):
    said, value = start(record)
    assert value == f"${{{{ vars.STUESSI || '{origin}' }}}}"
    assert origin in said


@pytest.mark.parametrize(
    "record",
    [
        None,
        {"url": "file:///home/me/stuessi", "dir_info": {}},
        {"url": "file:///home/me/stuessi"} | GIT,
        {"url": "ssh://git@example.org/stuessi"} | GIT,
        {"url": "https://me:secret@example.org/stuessi"} | GIT,
        {"url": "https://git.internal/stuessi"} | GIT,
        {"url": "https://192.0.2.1/stuessi"} | GIT,
        {"url": f"{ADDRESS}.whl?token=secret"} | ARCHIVE,
        {"url": ADDRESS, "subdirectory": "it's"} | GIT,
    ],
)
def test_any_other_is_not_written_and_the_variable_is_asked_for(record, start):
    said, value = start(record)
    assert value == "${{ vars.STUESSI }}"
    assert "needs the repository variable STUESSI" in said


def test_only_the_job_that_publishes_may_write_and_it_waits_for_the_check(start, tmp_path):
    start(None)
    for path in (
        tmp_path / "book/.github/workflows/book.yml",
        SOURCES / ".github/workflows/ci.yml",
    ):
        workflow = yaml.safe_load(path.read_text())
        publish = workflow["jobs"].pop("publish")
        uploads = [step.get("uses", "") for step in workflow["jobs"][publish["needs"]]["steps"]]
        assert uploads[-1].startswith("actions/upload-pages-artifact@")
        assert publish["permissions"] == {"pages": "write", "id-token": "write"}
        assert not any("permissions" in job for job in workflow["jobs"].values())
