"""The README's commands and the manual's Python run as written, and its links lead somewhere."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from annograph.cli import COMMANDS
from tests.service.server import Server
from tests.support import EXAMPLES, REPOSITORY

README = REPOSITORY / "README.md"
PAGES = [README, *sorted((REPOSITORY / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def run(*command):
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


def test_the_readmes_commands_print_what_it_shows(shell):
    steps = re.findall(
        r"^\$ (.*\n(?:  .*\n)*)((?:[^$].*\n)*)", "".join(blocks(README, "console")), re.MULTILINE
    )
    assert len(steps) > 5
    for command, shown in steps:
        assert shell("bash", "-c", command) == shown


def test_the_readmes_requests_store_and_query(shell, tmp_path):
    (requests,) = (block for block in blocks(README, "sh") if "curl" in block)
    with Server(tmp_path) as server:
        answers = shell("bash", "-ec", requests.replace("http://127.0.0.1:8000", server.url))
    assert "\nsell\n" in answers


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_python_examples_run(shell, page):
    assert shell(sys.executable, "-c", "\n".join([*blocks(page, "python"), "print('ran')"])).endswith("ran\n")


def test_interactive_examples_print_what_they_show():
    text = "\n".join(block for page in PAGES for block in blocks(page, "pycon"))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0))
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_page_and_heading(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def test_every_page_and_command_can_be_found():
    index = README.read_text() + (REPOSITORY / "docs/formats.md").read_text()
    assert [page.name for page in PAGES[1:] if f"/{page.name})" not in index] == []
    manual = (REPOSITORY / "docs/command-line.md").read_text()
    assert [name for name in COMMANDS if f"`{name}" not in manual] == []
