"""Every public name is in the reference, with its arguments and an example that runs."""

import doctest
import inspect
import re
import shlex
from pkgutil import resolve_name

import click
import pytest
from pages import DOCS, PUBLIC, code, page

from spacesim.cli import COMMANDS, spacesim

CONSTANTS = ("IDENTITY", "PRECISIONS", "Precision")  # which can have no docstring of their own
DEFINED = sorted(set(PUBLIC) - set(CONSTANTS))
REFERENCE = "\n".join(path.read_text(encoding="utf-8") for path in DOCS.glob("reference/*.md"))


def parts_of(thing):
    """A function alone, or a class with the public methods and properties that we gave it."""
    ours = [kind for kind in getattr(thing, "__mro__", ()) if "spacesim" in kind.__module__]
    names = {name for kind in ours for name in vars(kind) if not name.startswith("_")}
    members = [getattr(thing, name) for name in sorted(names)]
    return [thing, *(m for m in members if inspect.isroutine(m) or isinstance(m, property))]


def run_examples(text, name):
    namespace = {}
    exec(code(page("reference/index"), "python")[0], namespace)
    examples = doctest.DocTestParser().get_doctest(text, namespace, name, None, None)
    report = []
    results = doctest.DocTestRunner(verbose=False).run(examples, out=report.append)
    assert not results.failed, "".join(report)
    return results.attempted


def test_the_reference_has_every_public_name_and_no_other():
    names = re.findall(r"^\.\. (?:auto\w+|py:data):: ([\w.]+)", REFERENCE, re.M)
    assert sorted(name.rpartition(".")[2] for name in names) == sorted(PUBLIC)
    assert all(resolve_name(name) is PUBLIC[name.rpartition(".")[2]] for name in names)


@pytest.mark.parametrize("name", DEFINED)
def test_a_name_has_an_example_and_all_its_examples_run(name, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setenv("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    counts = [run_examples(inspect.getdoc(part), name) for part in parts_of(PUBLIC[name])]
    assert counts[0] > 0


def test_the_examples_of_the_constants_run():
    entries = re.findall(r"^\.\. py:data:: (.*)\n((?:\n|   .*\n)+)", REFERENCE, re.M)
    assert len(entries) == len(CONSTANTS)
    assert all(run_examples(text, name) for name, text in entries)


@pytest.mark.parametrize("name", DEFINED)
def test_a_docstring_names_each_argument(name):
    for part in parts_of(PUBLIC[name]):
        text = (inspect.getdoc(part) or "").partition(">>>")[0]
        assert text, part
        if name in ("Attachment", "Recording", "UserError") and part is PUBLIC[name]:
            continue  # a program does not make these itself
        if not isinstance(part, property) and "are those of `Camera`" not in text:
            arguments = set(inspect.signature(part).parameters) - {"self"}
            assert {word for word in arguments if not re.search(rf"\b{word}\b", text)} == set()


def test_the_reference_has_every_command():
    assert re.search(r":commands: (.*)", REFERENCE)[1].split(", ") == list(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_explains_each_option_in_sentences_and_has_an_example(name):
    command = spacesim.get_command(None, name)
    options = [option for option in command.params if isinstance(option, click.Option)]
    assert [o.name for o in options if not re.fullmatch(r"[A-Z].*\.", o.help or "")] == []
    program, example_name, *arguments = shlex.split(command.help.strip().splitlines()[-1])
    assert (program, example_name) == ("spacesim", name)
    command.make_context(name, arguments[: arguments.index(">")] if ">" in arguments else arguments)
