import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import hcrlab

PACKAGE = Path(hcrlab.__file__).parent
# From the bottom up. Beneath them all lies every single module that is not named here.
LAYERS = [
    {"stock"},
    {"eqsim"},
    {"rules"},
    {"conditions", "scenario", "links"},
    {"simulation"},
    {"analysis"},
    {"charts", "workshop", "readers"},
    {"report", "learn"},
    {"ui"},
    {"cli", "__main__"},
]
HEIGHT = {path.stem: -1 for path in PACKAGE.glob("*.py")} | {
    name: height for height, layer in enumerate(LAYERS) for name in layer
}
# These may point upward, from inside a function.
LAZY_UPWARD = {
    ("rules.presets", "analysis.starter"),
    ("scenario", "charts.notebook"),
    ("simulation.results", "charts.notebook"),
}


def imports():
    """Each import as (module, imported name, whether it is in a function), but for types alone."""

    def within(node, lazy):
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.Import | ast.ImportFrom):
                prefix = f"{child.module}." if isinstance(child, ast.ImportFrom) else ""
                yield from ((prefix + alias.name, lazy) for alias in child.names)
            elif not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
                yield from within(child, lazy or isinstance(child, ast.FunctionDef))

    for path in PACKAGE.rglob("*.py"):
        module = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        for name, lazy in within(ast.parse(path.read_text("utf-8")), False):
            yield module, name, lazy


def top(name):
    return name.partition(".")[0]


def test_imports_point_one_way():
    own = [(m, name[7:], lazy) for m, name, lazy in imports() if name.startswith("hcrlab.")]
    assert ("simulation", "stock") in {(top(module), top(name)) for module, name, _ in own}
    upward = [
        (module, name)
        for module, name, lazy in own
        if HEIGHT[top(module)] < HEIGHT[top(name)]
        and not (lazy and {(module, name), (module, name.rpartition(".")[0])} & LAZY_UPWARD)
    ]
    assert not upward


def test_only_the_ui_imports_streamlit():
    assert {top(module) for module, name, _ in imports() if top(name) == "streamlit"} == {"ui"}


def test_what_is_imported_is_declared():
    def canonical(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    declared = set(map(canonical, project["project"]["dependencies"]))
    used = {top(name) for _, name, _ in imports()} - sys.stdlib_module_names - {"hcrlab"}
    homes = packages_distributions()
    assert not [n for n in used if not declared & set(map(canonical, homes.get(n, [n])))]


def loaded_by(code):
    script = f"{code}\nimport sys; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_the_library_loads_neither_streamlit_nor_plotly():
    assert not {"streamlit", "plotly"} & loaded_by("from hcrlab import *")


def test_a_new_server_listens_before_it_loads_the_model_or_plotlys_figures():
    code = "import hcrlab.cli.app as app; app.load_streamlit(); import hcrlab.ui.server, gc"
    loaded = loaded_by(f"{code}; assert gc.isenabled()")
    assert "streamlit" in loaded and not {"numpy", "pydantic", "plotly.basedatatypes"} & loaded


def test_the_first_page_loads_nothing_heavy():
    script = str(PACKAGE / "ui" / "main.py")
    code = "from streamlit.testing.v1 import AppTest; from hcrlab.ui.warming import warm_up"
    code += f"; warm_up(); assert not AppTest.from_file({script!r}).run(timeout=120).exception"
    assert not {"babel", "numba", "pandas", "rdata", "scipy"} & loaded_by(code)
