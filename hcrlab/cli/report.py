from pathlib import Path

import click

from hcrlab.analysis.comparison import Comparison, free_name, is_scenario_file
from hcrlab.analysis.objectives import USUAL_OBJECTIVES
from hcrlab.analysis.statistics import PERIODS
from hcrlab.analysis.sweeps import even_values, sweep
from hcrlab.analysis.workers import Workers
from hcrlab.errors import InputError
from hcrlab.files import read_file
from hcrlab.report.report import Report, format_of
from hcrlab.scenario import Scenario


@click.command()
@click.argument("files", nargs=-1, required=True)
@click.option(
    "--output",
    "-o",
    "outputs",
    multiple=True,
    default=["report.html"],
    show_default=True,
    help="A file to write: .html, .csv or .xlsx. It can be given several times.",
)
@click.option("--title", default=Report.title, help="The report's title.")
@click.option("--period", type=click.Choice(list(PERIODS)), default="overall", show_default=True)
@click.option("--map", "axes", nargs=2, help="Add a map of the first rule over two parameters.")
@click.option("--no-stress-test", is_flag=True, help="Leave out the stress test.")
def command(
    files: tuple[str, ...],
    outputs: tuple[str, ...],
    title: str,
    period: str,
    axes: tuple[str, str] | None,
    no_stress_test: bool,
) -> None:
    """Write a report on a comparison file, or on one or more scenario files."""
    for output in outputs:
        format_of(output)
    comparison, mapped = _comparison(files), None
    if axes:
        if axes[0] == axes[1]:
            raise InputError("--map needs two different parameters.")
        first = next(iter(comparison.scenarios.values()))
        with Workers() as workers:
            grid = {name: even_values(first, name, 20) for name in axes}
            mapped = sweep(first, grid, executor=workers)
    stressed = not no_stress_test
    report = Report(comparison, title=title, period=period, stress_test=stressed, sweep=mapped)
    for output in outputs:
        report.save(output)
        click.echo(f"Wrote {output}.")


def _comparison(files: tuple[str, ...]) -> Comparison:
    scenarios: dict[str, Scenario] = {}
    for file in files:
        content = read_file(file)
        try:
            if len(files) == 1 and not is_scenario_file(content):
                return Comparison.from_toml(content)
            scenarios[free_name(Path(file).stem, scenarios)] = Scenario.from_toml(content)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    return Comparison(scenarios, USUAL_OBJECTIVES)
