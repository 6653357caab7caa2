"""The README, the docs and the help are true: their examples run, and print what they show.

A page's fenced blocks are taken in order, in one folder:

    console          Each `$` line is run. Any output that is shown must match, where `...` stands
                     for anything. It must exit 0, unless `$ echo $?` follows.
    python           Each `print` gives the comment beside it.
    yaml             A deck, or keys to add to the balcony, that passes `check`.
    ANY title=FILE   Written to that file, for a later command.
    diff title=FILE  Applied to that file.
    sh               Installs or makes, as CI does. Its extras and targets must exist.
    bash             Gradescope's scripts, which tests/grading/test_class.py tries.
"""

import re
import shlex
import shutil
from pathlib import Path

import click
import pytest
from helpers import BALCONY, DECKS, ROOT, edited, invoke, svg_texts

import trusssolve
from trusssolve.cli import COMMANDS, cli

DOCS = ROOT / "docs"
README, CONTRIBUTING = ROOT / "README.md", ROOT / "CONTRIBUTING.md"
PAGES = [README, *sorted(DOCS.glob("*.md")), CONTRIBUTING]
SELF_CONTAINED = ("README.md", "tutorial.md")  # the others may use any example deck
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def quick_pages(here, monkeypatch):
    monkeypatch.setattr("trusssolve.reports.page.MOST_DRAWN_CASES", 0)  # `plot` draws those views
    for part in ("sheet", "worked"):
        monkeypatch.setattr(f"trusssolve.grading.assignment.{part}._MOST_FIGURES", 0)


def lay_out_decks():
    for deck in DECKS.glob("*.*"):
        shutil.copy(deck, ".")
    Path("frame.dxf").write_text(
        "0\nSECTION\n2\nENTITIES\n0\nLINE\n8\n0\n10\n0\n20\n0\n11\n4\n21\n3\n0\nENDSEC\n0\nEOF\n"
    )


def read(page):
    return page.read_text("utf-8")


def fenced(page):
    """Each block's language, file and text."""
    blocks = re.findall(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```$", read(page), re.M | re.S)
    assert read(page).count("```") == 2 * len(blocks)
    return blocks


def shell(command, exit_code=0):
    """What a command shows, with as much of a shell as the examples use."""
    command, _, file = command.partition(" > ")
    text = None
    for stage in command.split(" | "):
        program, *words = shlex.split(stage, comments=True)
        words = [found for word in words for found in sorted(Path().glob(word)) or [word]]
        if program == "cat":
            text = read(Path(*words))
            continue
        assert program == "trusssolve"
        result = invoke(*words, stdin=text)
        assert result.exit_code == exit_code, (command, result.stderr)
        text = result.stdout or result.stderr
    if file:
        Path(file).write_text(text, "utf-8")
    return text


def run_console(block):
    steps = r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?"
    for command, shown, exit_code in re.findall(steps, block, re.M):
        printed = shell(command, int(exit_code or 0))
        parts = re.split(r"^\.\.\.\n|\.\.\.", shown, flags=re.M)
        if shown and not re.fullmatch(".*".join(map(re.escape, parts)), printed, re.S):
            assert printed == shown


def apply_diff(block, file):
    old, new = (
        "".join(line[1:] for line in block.splitlines(True) if line[0] != other) for other in "+-"
    )
    file.write_text(edited(read(file), old, new), "utf-8")


def check_setup(block):
    for line in block.splitlines():
        if target := re.match(r"make ([\w-]+)", line):
            assert f"\n{target[1]}:" in read(ROOT / "Makefile")
        else:
            extra = re.fullmatch(r'pip install (?:\.|"\.\[(\w+)\]")(?: +#.*)?', line)[1]
            assert not extra or f"\n{extra} = [" in read(ROOT / "pyproject.toml")


@each_page
@pytest.mark.usefixtures("quick_pages")
def test_examples(page, capsys):
    if page.name not in SELF_CONTAINED:
        lay_out_decks()
    blocks = fenced(page)
    for at, (language, file, block) in enumerate(blocks):
        if file:
            assert any(file in later for *_, later in blocks[at + 1 :]), f"{file} is never used"
        if language == "diff":
            apply_diff(block, Path(file))
        elif file:
            Path(file).write_text(block, "utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            exec(block, {})
            assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", block)
        elif language == "yaml":
            deck = block if "nodes:" in block else BALCONY + block
            assert invoke("check", "-", stdin=deck).exit_code == 0
        elif language == "sh":
            check_setup(block)
        else:
            assert (language, page.name) == ("bash", "grading-gradescope.md")
    if page.name == "tutorial.md":
        assert read(Path("footbridge.yaml")) == read(DECKS / "footbridge.yaml")
    for picture in re.findall(r"!\[.*\]\((.*)\)", read(page)):
        shown, drawn = page.parent / picture, Path(Path(picture).name)
        assert svg_texts(shown.read_bytes()) == svg_texts(drawn.read_bytes()), "run `make figure`"


@each_page
def test_links(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / (file or page.name)
        headings = re.findall(r"^#+ (.*)", read(target), re.M)
        assert not anchor or anchor in [
            re.sub(r"[^\w-]", "", text.lower().replace(" ", "-")) for text in headings
        ]


def test_the_readme_shows_the_shipped_balcony_and_every_page():
    assert ("yaml", "", BALCONY) in fenced(README)
    assert all(f"({page.relative_to(ROOT).as_posix()})" in read(README) for page in PAGES[1:])


def test_every_view_and_extra_is_documented():
    (views,) = (own.type for own in cli.get_command(None, "plot").params if own.name == "view")
    assert all(f"`{view}`" in read(DOCS / "plot.md") for view in views.choices)
    with pytest.raises(ValueError, match=".*".join(views.choices)):
        trusssolve.plot(DECKS / "balcony.yaml", view="?")
    extras = re.findall(r'^(\w+) = \["(\w+)>=[\d.]+"\]', read(ROOT / "pyproject.toml"), re.M)
    for extra, library in extras:
        assert extra == "requires" or f"| `{extra}` | {library} |" in read(DOCS / "install.md")


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.usefixtures("quick_pages")
def test_each_command_is_documented_and_its_help_works(name):
    row = re.search(rf"^\| `{name} .*", read(DOCS / "commands.md"), re.M)[0]
    options = [
        param for param in cli.get_command(None, name).params if isinstance(param, click.Option)
    ]
    assert re.findall(r"`(--[\w-]+)`", row) == [option.opts[-1] for option in options]
    lay_out_decks()
    shell("trusssolve example class")
    examples = re.findall(r"^ +(trusssolve .*)", invoke(name, "--help").stdout, re.M)
    assert examples
    on_pages = "".join(map(read, PAGES))
    for example in examples:
        if " -o " not in example or f"$ {example}\n" not in on_pages:  # or else it has been run
            shell(example)


def test_the_public_names_are_documented():
    page = read(DOCS / "python.md")
    assert all(f"`{name}" in page and getattr(trusssolve, name) for name in trusssolve.__all__)
    assert invoke("--version").stdout == f"trusssolve {trusssolve.__version__}\n"


def test_the_map_is_the_tree():
    rows = re.findall(r"^\| (.*?) \|", read(CONTRIBUTING).split("## The map")[1], re.M)
    rooms = {path.stem for path in (ROOT / "trusssolve").iterdir() if path.suffix in ("", ".py")}
    assert set(re.findall(r"`(\w+)/?`", "".join(rows[1:]))) == {
        room for room in rooms - {"decks"} if not room.startswith("_")
    }
