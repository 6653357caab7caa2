"""The README, the docs and the help are true: their examples run, and print what they show."""

import re
import shlex
import shutil
from pathlib import Path

import click
import pytest
from helpers import BALCONY, DECKS, ROOT, invoke

import trusssolve
from trusssolve.cli import COMMANDS, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "CONTRIBUTING.md"]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def among_decks(here, monkeypatch):
    monkeypatch.setattr("trusssolve.reports.page.MOST_DRAWN_CASES", 0)  # `plot` draws those views
    for part in ("sheet", "worked"):
        monkeypatch.setattr(f"trusssolve.grading.assignment.{part}._MOST_FIGURES", 0)
    for deck in DECKS.glob("*.*"):
        shutil.copy(deck, here)


def fenced(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def shell(command):
    """What a command prints, with as much of a shell as the examples use."""
    command, _, file = command.partition(" > ")
    text = None
    for stage in command.split(" | "):
        program, *words = shlex.split(stage, comments=True)
        if program == "cat":
            return Path(*words).read_text("utf-8")
        words = [found for word in words for found in sorted(Path().glob(word)) or [word]]
        result = invoke(*words, stdin=text)
        assert result.exit_code == 0, (command, result.stderr)
        text = result.stdout
    if file:
        Path(file).write_text(text, "utf-8")
    return text


@each_page
@pytest.mark.usefixtures("among_decks")
def test_examples(page, capsys):
    for block in fenced(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            printed = shell(command)
            assert not shown or printed == shown
    for block in fenced(page, "python"):
        exec(block, {})
        assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", block)
    for block in fenced(page, "yaml"):
        deck = block if "nodes:" in block else BALCONY + block
        assert invoke("check", "-", stdin=deck).exit_code == 0


@each_page
def test_links(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (file or page.name)
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
        assert not anchor or anchor in [
            re.sub(r"[^\w-]", "", text.lower().replace(" ", "-")) for text in headings
        ]


def test_the_readme_shows_the_shipped_balcony_and_every_page():
    assert fenced(PAGES[0], "yaml") == [BALCONY]
    assert all(
        page.relative_to(ROOT).as_posix() in PAGES[0].read_text("utf-8") for page in PAGES[1:]
    )


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.usefixtures("among_decks")
def test_each_command_is_documented_and_its_help_works(name):
    row = re.search(rf"^\| `{name} .*", (ROOT / "docs" / "commands.md").read_text("utf-8"), re.M)[0]
    options = [
        param for param in cli.get_command(None, name).params if isinstance(param, click.Option)
    ]
    assert re.findall(r"`(--[\w-]+)`", row) == [option.opts[-1] for option in options]
    shell("trusssolve example class")
    examples = re.findall(r"^ +(trusssolve .*)", invoke(name, "--help").stdout, re.M)
    assert examples
    on_pages = "".join(block for page in PAGES for block in fenced(page, "console"))
    for example in examples:
        if " -o " not in example or f"$ {example}\n" not in on_pages:  # or else it has been run
            shell(example)


def test_the_public_names_are_documented():
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert all(f"`{name}" in page and getattr(trusssolve, name) for name in trusssolve.__all__)
    assert invoke("--version").stdout == f"trusssolve {trusssolve.__version__}\n"


def test_the_map_is_the_tree():
    rows = re.findall(r"^\| (.*?) \|", PAGES[-1].read_text("utf-8").split("## The map")[1], re.M)
    rooms = {path.stem for path in (ROOT / "trusssolve").iterdir() if path.suffix in ("", ".py")}
    assert set(re.findall(r"`(\w+)/?`", "".join(rows[1:]))) == {
        room for room in rooms - {"decks"} if not room.startswith("_")
    }
