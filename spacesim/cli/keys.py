"""`spacesim keys` prints the default controls."""

import click

from spacesim.files.keys import user_key_file
from spacesim.resources import asset


@click.command()
def keys() -> None:
    """Print the default controls, as a key file to start from.

    The first line says where to save your own copy. For example:

        spacesim keys > keys.toml
    """
    click.echo(f"# Pass your copy with --keys, or save it as {user_key_file()}")
    click.echo(asset("keys.toml").read_text(encoding="utf-8"), nl=False)
