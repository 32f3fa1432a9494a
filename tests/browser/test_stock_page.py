import pytest
from playwright.sync_api import expect

from hcrlab import Stock
from hcrlab.readers.formats.age_table import TEMPLATE
from hcrlab.wording import number
from tests.browser.driving import at_rest, choose, drawn, settled, tab
from tests.readers.made_up import SAMPLES, flstock, taf_files, truth
from tests.readers.r_writing import r_list, rds

T = truth()


@pytest.fixture
def page(server, visit):
    page = visit(f"{server.url}/stock")
    expect(page.get_by_text("The present stock: North Sea sole")).to_be_visible()
    return page


def upload(page, files):
    settled(page)
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    )


def enter(page, label, text):
    settled(page)
    box = page.get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")


def saved(page):
    settled(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the stock file").click()
    return Stock.load(download.value.path())


def use(page):
    """Confirm the stock, and give the history that the Explore page then draws."""
    settled(page)
    page.get_by_role("button", name="Use this stock").click()
    at_rest(page)
    assert min(drawn(page, "ssb")) > 0
    return drawn(page, "ssb", "Past") or drawn(page, "ssb", "Made-up past")


def test_an_upload_reaches_a_simulation_and_no_other_visitor(page, server, visit):
    name = "**Cod** <img src=x> [a](b) :fish:"
    stocks = r_list(ling=flstock(truth(seed=3)), cod=flstock(T, name=name))
    upload(page, {"stocks.rds": rds(stocks)})
    choose(page, "Which of the 2 stocks?", "cod")
    expect(page.get_by_label("Name", exact=True).first).to_have_value(name)
    expect(page.get_by_text("Our catch agrees with the file's own").first).to_be_visible()
    assert use(page) == pytest.approx(T.ssb, rel=1e-4)

    page.get_by_role("link", name="Stock").click()
    heading = page.get_by_role("heading", name="The present stock")
    assert heading.inner_text().replace("\u2060", "").strip() == f"The present stock: {name}"
    other = visit(f"{server.url}/stock")
    expect(other.get_by_text("The present stock: North Sea sole")).to_be_visible()
    expect(other.get_by_text("Go back to my answers")).to_have_count(0)


def test_taf_tables_are_matched_by_hand_and_what_they_lack_is_asked(page):
    files = {name.replace("wstock", "vekt"): data for name, data in taf_files(T).items()}
    del files["natmort.csv"]
    upload(page, files)
    expect(page.get_by_text("No table was recognised for stock weight")).to_be_visible()
    page.get_by_role("combobox", name="File for stock weight").fill("vekt")
    page.get_by_role("option", name="vekt.csv").click()
    expect(page.get_by_text("These are still needed: Natural mortality (M).")).to_be_visible()
    expect(page.get_by_role("button", name="Use this stock")).to_be_disabled()
    expect(page.get_by_test_id("stMetric")).to_contain_text(number(T.ssb[-1], "t"))
    enter(page, "Natural mortality (M)", "0,25")
    expect(page.get_by_text("Our SSB agrees with the file's own").first).to_be_visible()
    enter(page, "Limit biomass (Blim), t", "20000")
    expect(page.get_by_text("Blim is 20,000 t, as typed by the user.")).to_be_visible()
    stock = saved(page)
    assert (set(stock.m), stock.advice.blim) == ({0.25}, 20_000)


def test_a_bad_file_leaves_the_present_stock_and_the_next_file_opens(page):
    upload(page, {"cut.rds": (SAMPLES / "flstock.rds").read_bytes()[:3000]})
    expect(page.get_by_text("cut.rds cannot be unpacked: it is cut short")).to_be_visible()
    expect(page.get_by_text("The present stock: North Sea sole")).to_be_visible()
    upload(page, {"Report.sso": (SAMPLES / "Report.sso").read_bytes()})
    expect(page.get_by_text("Source: Stock Synthesis 3.30")).to_be_visible()
    tab(page, "Yield and reference points")
    expect(page.get_by_role("row").filter(has_text="(MSY)")).to_contain_text("30,000 t")
    upload(page, {"mine.stock.toml": saved(page).to_toml().encode()})
    expect(page.get_by_role("heading", name="Report")).to_be_visible()
    assert use(page) == pytest.approx(truth(first_age=0).ssb, rel=1e-4)


def test_a_table_is_edited_in_the_page(page):
    page.get_by_role("button", name="Type a table by age").click()
    enter(page, "Last year with data", "2023")
    expect(page.get_by_text("It has no history before 2023.")).to_be_visible()
    settled(page)
    page.locator(".dvn-scroller").click(position={"x": 250, "y": 52})
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill("99 000,5")
    page.keyboard.press("Enter")
    expect(page.get_by_text("typed in, edited")).to_be_visible()
    assert saved(page).numbers[:2] == (99_000.5, 31_000)
    assert use(page) is None


def test_units_and_the_year_stand_beside_the_ssb_that_they_give(page):
    upload(page, {"hake.csv": TEMPLATE.replace(" (kg)", "").encode()})
    ssb = page.get_by_test_id("stMetric")
    expect(ssb).to_contain_text("56,700 t")
    expect(page.get_by_text("The file gives no unit for weights")).to_be_visible()
    choose(page, "Unit of numbers", "Millions")
    expect(ssb).to_contain_text("56,700,000 t")
    choose(page, "Unit of weights", "Grams")
    enter(page, "Last year with data", "2019")
    expect(ssb).to_contain_text("in 2019")
    expect(ssb).to_contain_text("56,700 t")
    stock = saved(page)
    assert (stock.last_year, stock.numbers[0], stock.stock_weight[-1]) == (2019, 52e6, 0.003)


def test_several_stocks_are_held_each_under_the_name_of_its_file(page):
    for name, recruits in (("hake", "52000"), ("ling", "41000")):
        upload(page, {f"{name}.csv": TEMPLATE.replace("52000", recruits).encode()})
        expect(page.get_by_label("Name", exact=True)).to_have_value(name)
        use(page)
        page.get_by_role("link", name="Stock", exact=True).click()
        expect(page.get_by_role("heading", name=f"The present stock: {name}")).to_be_visible()
    choose(page, "Your stocks", "hake")
    expect(page.get_by_role("heading", name="The present stock: hake")).to_be_visible()
    assert saved(page).numbers[0] == 52_000
    page.get_by_role("button", name="Remove this stock").click()
    page.get_by_role("button", name="Remove it").click()
    expect(page.get_by_role("heading", name="The present stock: North Sea sole")).to_be_visible()
    settled(page)
    page.get_by_role("combobox", name="Your stocks").click()
    expect(page.get_by_role("option", name="ling")).to_be_visible()
    expect(page.get_by_role("option", name="hake")).to_have_count(0)


def test_life_history_figures_reach_a_simulation(page):
    page.get_by_role("button", name="Give life-history figures").click()
    enter(page, "Age when 95% are mature, years", "1")
    expect(page.get_by_text("95% are mature must be above")).to_be_visible()
    enter(page, "Age when 95% are mature, years", "6")
    enter(page, "Catch in the last year, t", "800")
    expect(page.get_by_text("the catch 800 t")).to_be_visible()
    assert len(use(page)) == 40


def test_a_click_straight_from_a_box_saves_what_was_typed(page):
    upload(page, {"Report.sso": (SAMPLES / "Report.sso").read_bytes()})
    expect(page.get_by_role("button", name="Use this stock")).to_be_enabled()
    for blim in (20_000, 30_000):
        settled(page)
        page.get_by_label("Limit biomass (Blim), t", exact=True).fill(str(blim))
        assert saved(page).advice.blim == blim
