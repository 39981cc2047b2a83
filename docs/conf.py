"""Sphinx's settings for the site, which `python run.py docs` builds.

The source folder is the whole checkout, and the README is the first page. A relative link
therefore leads to the same file on the site as it does in the repository.
"""

import ast
import inspect
import re
import shutil
import textwrap
from pathlib import Path

from spacesim import __version__

project, release = "spacesim", __version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "sphinx_click",
    "sphinx_copybutton",
]
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**"]
myst_heading_anchors = 3  # so that a heading has the same anchor as it has on GitHub
smartquotes_action = "D"  # straight quotes stay, so that a value such as "orbit" can be copied

copybutton_exclude = ".linenos, .gp, .go"  # a copy has neither the prompts nor the output

html_theme = "furo"
html_title = "spacesim"
html_show_copyright = html_copy_source = False
html_static_path, html_css_files = ["site.css"], ["site.css"]

default_role = "py:obj"  # a name in a docstring links to its entry, if it has one
add_module_names = False
toc_object_entries_show_parents = "hide"
python_maximum_signature_line_length = 80
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"  # signature_as_written gives them
napoleon_use_ivar = True  # a record's attributes are one list, and not an entry each
napoleon_use_param = False  # so that `a, b: ...` stays one entry


def add_contents(app, name, source):
    """Make the site's table of contents from the tables under "Manual" in the README."""
    if name == root_doc:
        for section in source[0].partition("\n## Manual\n")[2].split("\n### ")[1:]:
            caption = section.splitlines()[0]
            pages = [
                f"{title} <{page}>" for title, page in re.findall(r"\[(.*?)]\((.*?)\)", section)
            ]
            lines = ["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"]
            source[0] += "\n" + "\n".join(lines) + "\n"


def signature_as_written(app, kind, name, thing, options, signature, returns):
    """Give a signature the names of types that its source has.

    Python itself would spell out `ArrayLike` as a union that fills three lines.
    """
    if inspect.isclass(thing) and signature in (None, "()"):  # its page hides the arguments
        return None
    function = thing.__init__ if inspect.isclass(thing) else thing
    try:
        definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    except (OSError, TypeError):  # a property, or the generated `__init__` of a record
        return None
    arguments = []
    for node in (*definition.args.args, *definition.args.kwonlyargs):
        if node.arg in ("self", "cls"):
            continue
        if node in definition.args.kwonlyargs[:1]:
            arguments.append("*")
        default = inspect.signature(function).parameters[node.arg].default
        value = default.__name__ if inspect.isfunction(default) else repr(default)
        ending = "" if default is inspect.Parameter.empty else f" = {value}"
        arguments.append(f"{node.arg}: {ast.unparse(node.annotation)}{ending}")
    returns = "" if inspect.isclass(thing) else ast.unparse(definition.returns).strip("'")
    return f"({', '.join(arguments)})", returns


def hide_fields(app, kind, name, thing, is_skipped, options):
    """Leave out the fields of a named tuple, which its own docstring describes."""
    return True if type(thing).__name__ == "_tuplegetter" else None


def example_as_code(app, context, lines):
    """Show the last paragraph of a command's help, which is its example, as code."""
    if context.parent:
        example = max(n for n, line in enumerate(lines) if line.strip())
        lines[example:example] = [".. code-block:: sh", ""]


def write_index(app, error):
    """Give the first page the name that a web server looks for."""
    if not error:
        shutil.copyfile(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.connect("source-read", add_contents)
    app.connect("autodoc-process-signature", signature_as_written)
    app.connect("autodoc-skip-member", hide_fields)
    app.connect("sphinx-click-process-description", example_as_code)
    app.connect("build-finished", write_index)
