"""The command line: one module a command. Errors become messages here.

Read trace.py first: it is a short one. options.py has the flags that several commands share.
"""

import logging
import signal
import sys
from importlib import import_module
from typing import Any

import click

from spacesim import __version__
from spacesim.cli.terminal import safe_terminal
from spacesim.desktop.signals import handling_exit_signals
from spacesim.errors import UserError, reason, unknown
from spacesim.files.disk.writing import protecting_inputs

# Each command's first line stands here too, so that `--help` need not import them all.
COMMANDS = {
    "fly": "Open the window and fly.",
    "play": "Play a flight or a path in the window.",
    "render": "Draw a picture or a video, with no display.",
    "check": "Compare each shot of the flights with its baseline.",
    "trace": "Write the camera's poses as a TUM trajectory.",
    "drift": "Measure the drift of five cameras, with no window.",
    "bench": "Time the frames of a flight (by default `tour`), with vsync off.",
    "keys": "Print the default controls, as a key file to start from.",
}


class Commands(click.Group):
    """A group that imports only the command that is asked for, and takes `fly` when none is."""

    is_whole_program = False  # and so has no caller whose OpenGL must be left alone

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            raise UserError(unknown("command", cmd_name, COMMANDS))
        if self.is_whole_program:
            from spacesim.embed.render_process import draw_in_this_process

            draw_in_this_process()
        return getattr(import_module(f"spacesim.cli.{cmd_name}"), cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or (args[0].startswith("-") and args[0] not in ("-h", "--help", "--version")):
            args = ["fly", *args]
        return super().parse_args(ctx, args)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def spacesim() -> None:
    """A free-flight space camera. With no command, it flies.

    FILE is a flight (.toml), a path (any other ending), or the name of a built-in flight.
    """


def main(arguments: list[str] | None = None) -> None:
    """Run a command of spacesim from Python, and exit with its status.

    Args:
        arguments: The command line, without the program's name. By default it is `sys.argv[1:]`.

    Raises:
        SystemExit: Always. The status is 0 when done, 1 when a screenshot test fails, and 2 for a
            usage or input error.

    >>> try:
    ...     main(["trace", "method", "--fps", "1", "-o", "method.tum"])
    ... except SystemExit as stop:
    ...     print(stop.code)
    0
    """
    logging.getLogger("OpenGL").setLevel(logging.CRITICAL)
    # A signal becomes an exception, so that half-written drafts are cleared away.
    with safe_terminal(), handling_exit_signals(lambda number: sys.exit(128 + number)):
        status = _run(arguments)
    sys.exit(status)


def program() -> None:
    """Run `main` as a whole program: the `spacesim` command, and `python -m spacesim`."""
    Commands.is_whole_program = True
    main()


def _run(arguments: list[str] | None) -> int:
    """Run a command, turn any expected error into a message, and return the exit status."""
    try:
        with protecting_inputs():
            return spacesim.main(arguments, "spacesim", standalone_mode=False) or 0
    except click.Abort:
        return 128 + signal.SIGINT
    except click.ClickException as error:
        error.show()
    except UserError as error:
        click.echo(f"spacesim: {error}", err=True)
    except OSError as error:  # the machine's state, where nothing nearer to it has more to say
        place = f"{error.filename}: " if error.filename else ""
        click.echo(f"spacesim: {place}{reason(error)}", err=True)
    except MemoryError:
        click.echo("spacesim: there is not enough memory; try a smaller --size or file", err=True)
    return 2
