"""How fast the Explore page answers in real Chromium, against the same page built the plain way.

python benchmarks/browser.py [--json] [--moves N]
"""

import argparse
import json
import re
import sys
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

import psutil
from playwright.sync_api import Browser, Locator, Page

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from hcrlab.stock.builtin import builtin_stock  # noqa: E402
from tests.browser.driving import PROJECTOR, Server, at_rest, choose, chromium  # noqa: E402

PLAIN = [sys.executable, "-m", "streamlit", "run", HERE / "plain_page.py", "--server.port={port}"]
PLAIN += [
    "--server.address=127.0.0.1",
    "--server.headless=true",
    "--browser.gatherUsageStats=false",
]
STEPS, DRAG_SECONDS, STARTS, FIRST_STARTS = 30, 5, 9, 5
MOUSE_SECONDS = 1 / 60
QUIET_SECONDS = 0.8  # The page keeps the time. Asking it sooner would take processor time from it.


def new_page(browser: Browser) -> Page:
    page = browser.new_context(viewport=PROJECTOR).new_page()
    page.add_init_script(path=HERE / "watch.js")
    return page


def visit(page: Page, server: Server) -> tuple[Page, Locator]:
    page.goto(server.url)
    page.wait_for_function("watch.first", polling=100, timeout=60_000)
    return page, page.get_by_role("slider", name=re.compile(r"\(target\)$"))


def wait_until_idle(server: Server) -> None:
    """After its first page, a new server loads or compiles its kernels in the background."""
    process = psutil.Process(server.process.pid)
    while process.cpu_percent(interval=2) > 5 or process.children():
        pass


def choose_rockfish(page: Page) -> None:
    """The built-in stock with the most ages, and so the slowest."""
    choose(page, "Stock", builtin_stock("canary_rockfish").name)
    page.wait_for_url(re.compile("canary_rockfish"))
    at_rest(page)


def step_time(page: Page) -> float:
    """Milliseconds from a key press to the painted charts. Each step is to a value not yet run."""
    count = page.evaluate("watch.updates.length")
    page.keyboard.press("ArrowRight")
    time.sleep(QUIET_SECONDS)
    page.wait_for_function(f"watch.updates.length > {count}", polling=250)
    milliseconds = page.evaluate(f"watch.updates[{count}] - watch.inputs.at(-1)")
    page.wait_for_timeout(800)
    return milliseconds


def step_times(*sliders: Locator) -> list[tuple[float, ...]]:
    """The pages take turns, so that the machine's changes of speed fall on all alike."""
    for slider in sliders:
        slider.page.wait_for_timeout(2000)
        slider.focus()
    rounds = [[step_time(slider.page) for slider in sliders] for _ in range(STEPS)]
    return list(zip(*rounds, strict=True))


def updates_while_held(page: Page, slider: Locator) -> float:
    """Painted updates a second during one slow drag, which never returns to a value."""
    box, mouse = slider.bounding_box(), page.context.new_cdp_session(page)
    assert box
    left, y = box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2
    page.mouse.move(left, y)
    page.mouse.down()
    count, start = page.evaluate("watch.updates.length"), time.monotonic()
    while (elapsed := time.monotonic() - start) < DRAG_SECONDS:
        # Playwright's own move makes several round trips, and so comes only 20 times a second.
        at = {"x": left + 0.7 * box["width"] * elapsed / DRAG_SECONDS, "y": y}
        mouse.send("Input.dispatchMouseEvent", {"type": "mouseMoved", "button": "left", **at})
        time.sleep(max(start + elapsed + MOUSE_SECONDS - time.monotonic(), 0))
    count = page.evaluate("watch.updates.length") - count
    page.mouse.up()
    return count / elapsed


def memory_over_moves(page: Page, server: Server, moves: int) -> list[int]:
    """The server's resident megabytes after each fifth of the moves, all to new values."""
    box, sizes = page.get_by_label("Exact value of target"), []
    for move in range(1, moves + 1):
        box.fill(f"{0.1 + move * 0.3 / moves + 1e-7:.7f}")
        box.press("Enter")
        page.wait_for_selector('.hcr-live[data-state="rest"]')
        if move % max(moves // 5, 1) == 0:
            sizes.append(round(psutil.Process(server.process.pid).memory_info().rss / 1e6))
    return sizes


def seconds_to_first_chart(browser: Browser, **env: str) -> float:
    """From starting the command to painted charts, in an open browser with an empty cache."""
    page = new_page(browser)
    page.wait_for_timeout(1000)  # Lets the browser finish opening the tab.
    start = time.time()
    with Server(env=env) as server:
        visit(page, server)
        seconds = page.evaluate("watch.first") / 1000 - start
        page.context.close()
    return seconds


def seconds_to_very_first_chart(browser: Browser) -> float:
    """The same just after installing, when no kernel has been compiled."""
    with tempfile.TemporaryDirectory() as empty:
        return seconds_to_first_chart(browser, NUMBA_CACHE_DIR=empty)


def measure(moves: int) -> dict[str, object]:
    with chromium() as browser:
        starts = sorted(seconds_to_first_chart(browser) for _ in range(STARTS))
        first_starts = [seconds_to_very_first_chart(browser) for _ in range(FIRST_STARTS)]
        with Server() as server:
            page, slider = visit(new_page(browser), server)
            wait_until_idle(server)
            with Server(PLAIN, cwd=HERE) as plain_server:
                plain_page, plain_slider = visit(new_page(browser), plain_server)
                live, plain = step_times(slider, plain_slider)
                plain_page.context.close()
            rate, memory = updates_while_held(page, slider), memory_over_moves(page, server, moves)
            page.context.close()
            page, slider = visit(new_page(browser), server)
            choose_rockfish(page)
            (rockfish,), rockfish_rate = step_times(slider), updates_while_held(page, slider)
    return {
        "median_ms": round(median(live)),
        "p90_ms": round(quantiles(live, n=10)[-1]),
        "plain_median_ms": round(median(plain)),
        "speed_up": round(median(plain) / median(live), 1),
        "updates_per_second_held": round(rate, 1),
        "rockfish_median_ms": round(median(rockfish)),
        "rockfish_updates_per_second_held": round(rockfish_rate, 1),
        "first_chart_seconds": round(median(starts), 2),
        "first_chart_range": [round(starts[0], 2), round(starts[-1], 2)],
        "very_first_chart_seconds": round(median(first_starts), 2),
        "server_mb_over_moves": memory,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--moves", type=int, default=1000, help="slider moves for the memory check")
    arguments = parser.parse_args()
    figures = measure(arguments.moves)
    print(json.dumps(figures, indent=None if arguments.json else 2))
