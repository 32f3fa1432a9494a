import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from tests.browser.driving import at_rest, choose, drawn, slider, tab, type_value
from tests.browser.exploring import (
    assert_shows_the_librarys_numbers,
    centre,
    wait_for_change,
)


@pytest.fixture
def page(visit, server):
    opened = visit(server.url)
    at_rest(opened)
    return opened


def test_lines_moved_in_place_are_where_plotly_would_draw_them(page):
    ends = """() => [...document.querySelectorAll(".hcr-chart .js-fill")]
        .map((node) => node.getBBox()).filter(({ width }) => width > 1)
        .flatMap(({ x, y, width, height }) => [x, y, width, height])"""
    before, (x, y) = page.evaluate(ends), centre(page.locator('.hcr-corner[data-name="trigger"]'))
    page.mouse.move(x, y)
    page.mouse.down()
    catch = drawn(page, "catch")
    page.mouse.move(x + 30, y - 30)
    wait_for_change(page, catch)
    moved = page.evaluate(ends)
    page.mouse.up()
    at_rest(page)
    page.reload()
    at_rest(page)
    assert moved != pytest.approx(before, abs=1)
    assert moved == pytest.approx(page.evaluate(ends), abs=1)


def drag_target(page, pixels):
    """Move the slider, keep hold of it, and wait for the answer."""
    before, (x, y) = drawn(page, "catch"), centre(slider(page, "target"))
    page.mouse.move(x + pixels, y)
    page.mouse.down()
    wait_for_change(page, before)


def test_previews_go_by_a_socket_which_opens_again_once_it_is_lost(page):
    page.evaluate("""() => {
        window.WebSocket = class extends WebSocket {
            constructor(...given) { super(...given); window.latest = this; }
        };
    }""")
    page.route("**/hcrlab-preview*", lambda route: route.abort())
    for pixels in (-40, 40):
        slider(page, "target").press("Shift")
        page.wait_for_function("window.latest?.readyState === WebSocket.OPEN")
        drag_target(page, pixels)
        page.mouse.up()
        assert_shows_the_librarys_numbers(page)
        page.evaluate("latest.close()")


def test_previews_go_by_plain_requests_where_a_proxy_refuses_the_socket(visit, server):
    page = visit("about:blank")
    page.route_web_socket("**/hcrlab-preview", lambda socket: socket.close())
    page.goto(server.url)
    at_rest(page)
    slider(page, "target").focus()
    with page.expect_response("**/hcrlab-preview*"):
        drag_target(page, -40)


def count_redraws(page):
    page.evaluate(
        """async () => {
            const plotly = await window.hcrlabPlotly, { react } = plotly;
            window.redraws = 0;
            plotly.react = (...all) => { window.redraws += 1; return react(...all); };
        }"""
    )


def test_a_held_slider_moves_the_lines_without_plotly(page):
    """This fails when a new Plotly has renamed the parts that lines.js looks for."""
    count_redraws(page)
    drag_target(page, -40)
    assert page.evaluate("window.redraws") == 0


def test_plotly_draws_a_chart_whose_lines_are_not_found(page):
    logged, paths = [], page.locator('[data-name="catch"] .js-line')
    page.on("console", lambda message: logged.append(message.text))
    before = paths.evaluate_all("paths => paths.map(path => path.getAttribute('d'))")
    paths.evaluate_all("paths => paths.forEach(path => path.setAttribute('class', 'renamed'))")
    drag_target(page, -40)
    after = paths.evaluate_all("paths => paths.map(path => path.getAttribute('d'))")
    assert len(after) == len(before) and after != before
    assert len([line for line in logged if "lines were not found" in line]) == 1


def test_axes_hold_still_under_the_hand_and_fit_the_bands_at_rest(page):
    fit = """(plot) => [plot.layout.yaxis.range[1],
        Math.max(...plot.data.find(({ meta }) => meta === "most").y)]"""
    plot = page.locator('[data-name="ssb"] .js-plotly-plot')
    top, _ = plot.evaluate(fit)
    drag_target(page, -65)
    held_top, band = plot.evaluate(fit)
    assert held_top == top < band
    page.mouse.up()
    at_rest(page)
    top, band = plot.evaluate(fit)
    assert band <= top


def test_the_rules_chart_grows_when_a_slider_pushes_the_curve_out(page):
    drag_target(page, 60)
    top = page.locator('[data-name="rule"] .js-plotly-plot').evaluate(
        "p => p.layout.yaxis.range[1]"
    )
    assert 0.45 < max(drawn(page, "rule", "Rule")) < top


def test_f_and_recruits_follow_the_hand(page):
    tab(page, "F and recruits")
    expect(page.get_by_text("Young fish (recruits)")).to_be_in_viewport()
    at_rest(page)
    before = [drawn(page, chart) for chart in ("fbar", "recruits")]
    drag_target(page, 60)
    assert drawn(page, "fbar") != before[0] and drawn(page, "recruits") != before[1]


def zoom_into(page, plot):
    x, y = centre(plot)
    page.mouse.move(x, y - 30)
    page.mouse.down()
    page.mouse.move(x + 120, y + 40, steps=5)
    page.mouse.up()
    page.wait_for_function("plot => plot.layout.xaxis.range[0] > 2015", arg=plot.element_handle())


def test_a_zoom_survives_a_slider(page):
    plot = page.locator('[data-name="ssb"] .js-plotly-plot')
    zoom_into(page, plot)
    zoomed = plot.evaluate("plot => plot.layout.xaxis.range")
    type_value(page, "target", 0.3)
    assert plot.evaluate("plot => plot.layout.xaxis.range") == zoomed


def test_a_double_click_goes_back_to_the_axes_of_the_present_stock(page):
    choose(page, "Stock", "North Sea herring")
    plot = page.locator('[data-name="ssb"] .js-plotly-plot')
    ranges = "({layout}) => String([layout.xaxis.range, layout.yaxis.range])"
    page.wait_for_function("plot => plot.layout.xaxis.range[0] === 1998", arg=plot.element_handle())
    whole = f"plot => ({ranges})(plot) === '{plot.evaluate(ranges)}'"
    zoom_into(page, plot)
    plot.dblclick()
    page.wait_for_function(whole, arg=plot.element_handle())
    type_value(page, "target", 0.3)
    page.wait_for_timeout(1000)  # Plotly catches up with lines that were moved in place.
    assert plot.evaluate(whole)


@pytest.mark.parametrize("width", [1366, 1200])
def test_labels_along_a_narrow_rule_chart_stay_apart(page, width):
    page.set_viewport_size({"width": width, "height": 768})
    type_value(page, "trigger", 3_500_000)
    tab(page, "F and recruits")
    expect(page.get_by_text("Young fish (recruits)")).to_be_visible()
    at_rest(page)
    labels = page.locator('[data-name="rule"] .xtick text')
    expect(labels.last).to_contain_text(re.compile(",000,000|M"))
    boxes = [label.bounding_box() for label in labels.all()]
    assert len(boxes) >= 2
    assert all(left["x"] + left["width"] < right["x"] for left, right in pairwise(boxes))
