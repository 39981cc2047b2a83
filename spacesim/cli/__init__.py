"""The command line: one module a command. Errors become messages here."""

import logging
import signal
import sys
from importlib import import_module
from io import TextIOWrapper
from typing import Any

import click

from spacesim import __version__
from spacesim.desktop.signals import handling_ends
from spacesim.errors import UserError, unknown

COMMANDS = ("fly", "play", "render", "check", "trace", "drift", "bench", "keys")


class Commands(click.Group):
    """Imports only the command that is asked for, and takes `fly` when none is."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            raise UserError(unknown("command", cmd_name, COMMANDS))
        return getattr(import_module(f"spacesim.cli.{cmd_name}"), cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or (args[0].startswith("-") and args[0] not in ("-h", "--help", "--version")):
            args = ["fly", *args]
        return super().parse_args(ctx, args)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def spacesim() -> None:
    """A free-flight space camera. With no command, it flies.

    FILE is a flight (.toml), a TUM path (any other ending), or the name of a built-in flight.
    """


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 1 when a screenshot test fails, 2 for what the user can mend."""
    if isinstance(sys.stdout, TextIOWrapper):  # a name that the terminal cannot show is no error
        sys.stdout.reconfigure(errors="backslashreplace")
    logging.basicConfig(format="spacesim: %(message)s")
    logging.getLogger("OpenGL").setLevel(logging.CRITICAL)
    try:
        # As an exception, so that half-written drafts are cleared away.
        with handling_ends(lambda number: sys.exit(128 + number)):
            status = spacesim.main(arguments, "spacesim", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        status = 2
    except UserError as error:
        click.echo(f"spacesim: {error}", err=True)
        status = 2
    except click.Abort:
        status = 128 + signal.SIGINT
    sys.exit(status or 0)
