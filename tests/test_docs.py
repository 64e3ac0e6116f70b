"""The manual's examples run, and print what it says they print."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROMPT = "mor (:h help)> "
BLOCK = re.compile(r"(?:`([^`\n]+)`:\n\n```text|```console)\n(.*?)```", re.DOTALL)


def run_session(session, run, monkeypatch):
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, *lines = step.splitlines()
        name, *arguments = shlex.split(command)
        if name == "cd":
            monkeypatch.chdir(*arguments)
            continue
        typed = "".join(f"{line.removeprefix(PROMPT)}\n" for line in lines if PROMPT in line)
        result = run(*([] if name == "clanmor" else [name]), *arguments, stdin=typed)
        assert result.status == 0, f"{command}\n{result.err}"
        for line in lines:
            assert PROMPT in line or line in result.out + result.err, command


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        *map("docs/{}.md".format, ["getting-started", "tutorial", "ud", "spanish", "best"]),
    ],
)
def test_the_commands_of_a_page(page, run, tmp_path, monkeypatch):
    if page == "docs/best.md":
        pytest.importorskip("onnxruntime")
    monkeypatch.setenv("CLANMOR_HOME", str(tmp_path / "home"))
    blocks = BLOCK.findall((ROOT / page).read_text("utf-8"))
    assert blocks
    for name, text in blocks:
        if name:
            Path(name).write_text(text, "utf-8")
        else:
            run_session(text, run, monkeypatch)


def test_the_python_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = str(ROOT / "docs" / "python.md")
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(
        r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")
    ):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
