import plotly.graph_objects as go
import pytest

from hcrlab import Scenario, simulate
from hcrlab.analysis.explanation import explain
from hcrlab.charts.explanation import steps_chart


@pytest.mark.parametrize(
    ("preset", "words", "ticks"),
    [("no_fishing", ["The fishery is closed this year."], (0,)), ("ices", [], None)],
)
def test_a_year_without_fishing_says_so_in_place_of_bars(preset, words, ticks):
    results = simulate(Scenario.from_preset(preset).with_values(replicates=1, years=5))
    layout = go.Figure(steps_chart(explain(results, 0, 0), "t", "Steps")).layout
    assert [note.text for note in layout.annotations] == words
    assert layout.yaxis.tickvals == ticks
