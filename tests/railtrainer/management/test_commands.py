"""The command line, as a user's shell runs it."""

import json
import re
import socket
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from http.client import HTTPConnection

import pytest

from benchmarks.visitor import Visitor
from railtrainer.exercises.catalogue import LIBRARY
from tests.server import ROOT, Server, manage
from tests.sockets import Socket

pytestmark = pytest.mark.slow

EXERCISE = (LIBRARY / "lever_frame/exercises/01-straight-route.toml").read_text("utf-8")


def test_simulate_reads_a_table_beside_its_script_and_makes_no_data_folder(tmp_path):
    (tmp_path / "frame.csv").write_text("No;Released by\n1;2\n2;\n")
    (tmp_path / "s.toml").write_text(
        'simulator = "lever_frame"\nscenario = { frame = "frame.csv" }\n'
        'script = [{ at = 0, do = "pull", lever = 1 }, { at = 1, do = "pull", lever = 2 },'
        "{ at = 2 }]"
    )
    done = manage("simulate", tmp_path / "s.toml", "--data", tmp_path / "data")
    refused, _, looked = map(json.loads, done.stdout.splitlines())
    assert (refused["accepted"], refused["reason"]) == (
        False,
        "Lever 1 is released by 2; 2 is still normal.",
    )
    assert (looked["at"], looked["panel"]["signal_2"]) == (2, "clear")
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"simulator": "bus", "script": []}', "There is no simulator 'bus'"),
        ('{"simulator": "lever_frame", "script": [{"at": 5}, {"at": 1}]}', "Step 2"),
        ('{"simulator": "lever_frame", "scenario": {"fame": 1}, "script": []}', "`fame`"),
        ('{"simulator": ', "not valid JSON"),
    ],
)
def test_simulate_names_the_cause_of_a_bad_file(tmp_path, text, cause):
    (tmp_path / "s.json").write_text(text)
    done = manage("simulate", tmp_path / "s.json")
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr


def test_validate_reports_findings_on_an_exercise_that_it_could_read(tmp_path):
    (tmp_path / "e.toml").write_text(
        EXERCISE.replace("lever = 1 }, wait", "lever = 4 }, wait"), "utf-16"
    )
    done = manage("validate", "exercise", tmp_path / "e.toml", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["passes"], report["model_full_marks"]) == (0, False, 0)


def test_a_taken_port_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = manage("serve", "--data", tmp_path, "--port", taken.getsockname()[1])
    assert done.returncode == 1
    assert "is already in use" in done.stderr


def test_behind_tls_the_deployment_check_is_clean_and_plain_http_is_turned_away(tmp_path):
    env = {"RAILTRAINER_URL": "https://rail.example.org"}
    checked = manage("check", "--deploy", "--fail-level", "WARNING", "--data", tmp_path, **env)
    assert (checked.returncode, checked.stderr) == (0, "")
    with Server(tmp_path, env=env) as server:

        def get(path, **headers):
            connection = HTTPConnection("127.0.0.1", server.port)
            connection.request("GET", path, headers={"Host": "rail.example.org", **headers})
            return connection.getresponse()

        assert get("/health/").status == 200
        assert get("/sign-in/").headers["Location"] == "https://rail.example.org/sign-in/"
        page = get("/sign-in/", **{"X-Forwarded-Proto": "https"})
        assert "Secure" in page.headers["Set-Cookie"]
        assert page.headers["Content-Security-Policy"].startswith("default-src 'self';")


def test_an_upgrade_backs_the_database_up_before_it_migrates(tmp_path):
    assert manage("migrate", "accounts", "--data", tmp_path).returncode == 0
    assert not (tmp_path / "backups").exists()
    with Server(tmp_path):
        (backup,) = (tmp_path / "backups").iterdir()
    with closing(sqlite3.connect(backup)) as database:
        tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
    assert ("accounts_user" in tables, "runs_run" in tables) == (True, False)


def test_the_models_and_their_migrations_agree(tmp_path):
    assert manage("makemigrations", "--check", "--data", tmp_path).returncode == 0


def test_the_wheel_does_the_main_job_from_any_folder(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        points = next(name for name in wheel.namelist() if name.endswith("entry_points.txt"))
        assert b"railtrainer = railtrainer.cli:main" in wheel.read(points)
    check = "from railtrainer import cli, data_folder; assert data_folder.INSTALLED; cli.main()"
    options = {
        "command": [sys.executable, "-c", check],
        "env": {"PYTHONPATH": str(tmp_path / "site")},
    }
    with Server(tmp_path / "data", "--demo", cwd=tmp_path, **options) as server:
        student = Visitor(server.port)
        student.sign_in("sample-student-1", re.search(r"student-1\s+(\S+)", server.printed)[1])
        assert "export function mount" in student.get("/static/panels/lever_frame/panel.js")
        assert "A train cannot steer" in student.get("/lessons/why-interlock/")
        socket = Socket.of_visitor(server, student, student.post("/assignments/3/start/"))
        for lever in (2, 3, 1):
            socket.act("pull", lever=lever)
        assert "data-score>100<" in student.get(socket.hand_in()["url"])
