import re
import sys

import pytest
from playwright.sync_api import expect

from hcrlab import Comparison, Scenario
from hcrlab.analysis.statistics import STATISTICS
from hcrlab.rules import RULES
from hcrlab.scenario import declared
from hcrlab.settings import parameters
from hcrlab.ui.keeping.packing import pack
from tests.browser.driving import Server, at_rest, slider, type_value
from tests.browser.tour import FEW, SAMPLES, STOPS, quiet, tour
from tests.pseudo_language import CODE, accented, write_catalogue

ENGLISH = re.compile(r"(?<![\w.-])[A-Za-z]*[a-z]{3}[A-Za-z]*(?![\w(]|\.\w)")
NAMES = {
    *declared(Scenario.from_preset()),
    *(n for rule in RULES.values() for n in parameters(rule)),
}
NAMES |= set(STATISTICS)
SYMBOLS = {"hcrlab", "Blim", "Btrigger", "Flim", "Fbar", "Fcrash", "English", "Streamlit"}
SYMBOLS |= {"Esperanto", "FLStock", "Beverton", "Ricker"}
ALL_TEXT = """() => {
    const found = [];
    const notWords = "style, script, noscript, code, [translate=no], [data-testid=stIconMaterial]";
    for (const node of document.body.querySelectorAll("*")) {
        if (node.closest(notWords) || !node.checkVisibility()) continue;
        for (const child of node.childNodes) if (child.nodeType === 3) found.push(child.data);
        for (const name of ["aria-label", "title", "placeholder", "alt", "aria-valuetext"]) {
            found.push(node.getAttribute(name) ?? "");
        }
        if (node.matches("[role=combobox]")) found.push(node.value ?? "");
    }
    return found;
}"""


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """It has the pseudo-language, and runs under a path prefix."""
    folder = tmp_path_factory.mktemp("data")
    write_catalogue(folder)
    command = [sys.executable, "-m", "hcrlab", "app", "--no-browser", "--port={port}", "--prefix=a"]
    variables = dict.fromkeys(("HCRLAB_DATA", "HCRLAB_LANGUAGES"), str(folder))
    with Server(command, variables, prefix="/a") as running:
        yield running


def english_in(page):
    texts = (re.sub(r":material/\w+:", "", text) for text in page.evaluate(ALL_TEXT))
    return {text.strip()[:150] for text in texts if set(ENGLISH.findall(text)) - NAMES - SYMBOLS}


def speaks(page, language):
    expect(page.locator("html")).to_have_attribute("lang", language)
    return quiet(page)


def choose_language(page, language):
    page.locator(".st-key-language-menu button").click()
    page.locator(f".st-key-language-{language} button").click()
    return speaks(page, language)


@pytest.mark.parametrize("stop", STOPS)
def test_no_text_bypasses_the_catalogue(stop, server, visit, monkeypatch):
    monkeypatch.setenv("HCRLAB_DATA", server.env["HCRLAB_DATA"])
    found = {text for page in tour(stop, visit, server, CODE) for text in english_in(page)}
    assert not found, "\n".join(sorted(found))


def test_the_browsers_language_is_the_default_and_a_link_overrides_it_in_its_tab(server, visit):
    page = speaks(visit(f"{server.url}/?replicates=50", locale="pt-BR"), "pt")
    expect(page.locator(".hcr-live")).to_contain_text(re.compile(r"\d\d\.\d00 t"))
    linked = page.context.new_page()
    linked.goto(f"{server.url}/learn?lang=fr&lesson=wrong-or-late")
    assert speaks(linked, "fr").url.endswith("/learn?lesson=wrong-or-late")
    for tab, language in ((linked, "fr"), (page, "pt")):
        tab.reload()
        speaks(tab, language)
    unknown = visit(f"{server.url}/learn?lang=x!", locale="de-DE")
    assert len(english_in(speaks(unknown, "en"))) > 10


def test_the_menu_loses_no_work_and_its_choice_lasts(server, visit):
    page = visit(f"{server.url}/?replicates=50&stock=north_sea_cod")
    at_rest(page)
    type_value(page, "target", 0.123)
    page.get_by_role("tab").nth(1).click()
    address = quiet(page).url
    choose_language(page, CODE)
    assert not english_in(page)
    expect(page.get_by_role("tab").nth(1)).to_have_attribute("aria-selected", "true")
    expect(page.get_by_role("combobox").first).to_have_value(accented("North Sea cod"))
    choose_language(page, "en")
    expect(page.get_by_label("Exact value of target")).to_have_value("0.123")
    assert page.url == address
    choose_language(page, "es")
    later = page.context.new_page()
    later.goto(f"{server.url}/learn")
    speaks(later, "es")


def on_compare(page):
    page.get_by_role("tab", name="Tune").click()
    quiet(page).get_by_role("tabpanel").get_by_role("combobox").nth(1).click()
    page.get_by_role("option").nth(1).click()


def on_stock(page):
    page.locator("[data-testid=stMain] input[type=file]").first.set_input_files(
        SAMPLES / "mfdp.csv"
    )
    expect(page.get_by_text("mfdp").first).to_be_attached()


def on_workshop(page):
    box = page.locator("[data-testid=stTextInput] input").nth(1)
    box.fill("Ω 1")
    box.blur()


@pytest.mark.parametrize("work", [on_compare, on_stock, on_workshop])
def test_a_page_is_as_it_was_after_two_changes_of_language(work, server, visit):
    def seen():
        values = "(boxes) => boxes.map((box) => box.value)"
        main = quiet(page).get_by_test_id("stMain")
        return main.locator("input[type=text]").evaluate_all(values), main.inner_text()

    rules = {name: Scenario.from_preset(name).with_values(**FEW) for name in ("ices", "steady_tac")}
    query = f"?rules={pack(Comparison(rules).to_toml())}" * (work is on_compare)
    page = quiet(visit(f"{server.url}/{work.__name__.removeprefix('on_')}{query}"))
    work(page)
    before = seen()
    choose_language(page, CODE)
    choose_language(page, "en")
    assert seen() == before


def test_previews_fragments_and_caches_keep_each_visitors_own_language(server, visit):
    english, other = (visit(f"{server.url}/?replicates=50&lang={code}") for code in ("en", CODE))
    for step, page in enumerate((english, other, english, other)):
        at_rest(page)
        catch = page.locator('[data-name="mean_catch"] .hcr-value')
        before = catch.inner_text()
        slider(page, "target").hover()
        page.mouse.down()
        page.mouse.move(60 + 40 * step, 0)
        expect(catch).not_to_have_text(before)
        held = page.locator(".hcr-live").inner_text()
        page.mouse.up()
        at_rest(page)
        for text in (held, page.locator(".hcr-live").inner_text()):
            assert ("Average catch" in text) == (page is english)
            assert (accented("Average catch") in text) == (page is other)
    assert not english_in(other)
