"""The app as users get it: from the checkout, from a wheel and from a git address."""

import json
import os
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Server, at_rest, drawn

ROOT = Path(__file__).parent.parent.parent


def assert_the_app_works(visit, server):
    page = visit(server.url, dark=True)
    at_rest(page)
    assert len(drawn(page, "ssb")) == 30
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(16, 22, 30)")
    return page


def test_streamlit_run(visit):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port={port}"]
    with Server([*command, "--server.headless=true"], cwd=ROOT) as server:
        assert_the_app_works(visit, server)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(source, tmp_path, visit):
    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, text=True, encoding="utf-8")

    pip = [sys.executable, "-m", "pip", "--quiet"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        (target,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists() and shutil.which("git"):
        target = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this copy is not a git checkout")
    home = {"base": str(tmp_path / "env")}
    venv.create(home["base"], symlinks=os.name != "nt")
    scripts, packages = (Path(sysconfig.get_path(n, "venv", home)) for n in ("scripts", "purelib"))
    python = shutil.which("python", path=scripts)
    run(*pip, "--python", python, "install", "--no-deps", target)
    # Borrow the dependencies. The checkout's own .pth file is not followed from here.
    (packages / "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    assert str(packages) in run(python, "-c", "import hcrlab; print(hcrlab.__file__)")

    command = shutil.which("hcrlab", path=scripts)
    example = run(command, "example", "--stock", "canary_rockfish")
    (tmp_path / "rockfish.toml").write_text(example, "utf-8")
    assert (
        json.loads(run(command, "run", "rockfish.toml", "--json"))["statistics"]["mean_catch"] > 0
    )
    start = [command, "app", "--no-browser", "--port={port}"]
    with Server(start, {"HCRLAB_DATA": str(tmp_path)}, cwd=tmp_path) as server:
        page = assert_the_app_works(visit, server)
        page.get_by_role("link", name="Learn").click()
        expect(page.get_by_text("What a rule does").first).to_be_visible()
