import pytest

from hcrlab import Scenario
from hcrlab.analysis.objectives import Objective
from hcrlab.workshop.entrance import Visitor, join, open_room


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HCRLAB_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def new_room():
    def opened(scenario=None, sliders=("trigger", "target", "dupp"), address="host", title="Sole"):
        objectives = [Objective("risk3", 0.05), Objective("mean_catch", 9000, "long")]
        visitor = Visitor("facilitator", address)
        return open_room(title, scenario or Scenario.from_preset(), objectives, sliders, visitor)

    return opened


@pytest.fixture
def facilitator(new_room):
    return new_room()


@pytest.fixture
def enter(facilitator):
    return lambda key: join(facilitator.room.code, Visitor(key, "phone"))
