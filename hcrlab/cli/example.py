import click

from hcrlab.rules.presets import DEFAULT_PRESET, PRESETS
from hcrlab.scenario import Scenario
from hcrlab.stock.builtin import BUILTIN_STOCKS


@click.command()
@click.option("--stock", type=click.Choice(BUILTIN_STOCKS), default=BUILTIN_STOCKS[0])
@click.option("--preset", type=click.Choice(list(PRESETS)), default=DEFAULT_PRESET)
def command(stock: str, preset: str) -> None:
    """Print a scenario as commented TOML, to save and edit."""
    click.echo(Scenario.from_preset(preset, stock).to_toml(), nl=False)
