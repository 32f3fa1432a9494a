import pytest

import hcrlab
from tests.browser.driving import at_rest, type_value

# Each holds back one half of a download until `proceed` is called, as a busy connection might.
HOLD = """([owner, method]) => {
    const { prototype } = window[owner];
    const original = prototype[method];
    prototype[method] = function (...given) {
        prototype[method] = original;
        window.proceed = () => original.apply(this, given);
    };
}"""
HALVES = {"asking": ["WebSocket", "send"], "fetching": ["HTMLAnchorElement", "click"]}


@pytest.mark.parametrize("half", HALVES)
def test_a_download_outlives_the_runs_that_overtake_it(server, visit, half):
    page = visit(server.url)
    at_rest(page)
    page.get_by_role("button", name="Share").click()
    button = page.get_by_role("button", name="Scenario (TOML)")
    button.wait_for()
    at_rest(page)
    page.evaluate(HOLD, HALVES[half])
    button.click()
    page.wait_for_function("!!window.proceed")
    for target in (0.19, 0.21, 0.23):
        type_value(page, "target", target)
        page.get_by_text(f"&target={target}&").wait_for()
    with page.expect_download() as saved:
        page.evaluate("proceed()")
    assert hcrlab.Scenario.load(saved.value.path()) == hcrlab.Scenario.from_preset()
