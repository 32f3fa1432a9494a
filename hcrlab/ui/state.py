"""The visitor's present scenario, its link, and the results that every visitor shares."""

import time
from threading import Lock
from urllib.parse import parse_qsl

import streamlit as st
from cachetools import LRUCache, cached

from hcrlab.analysis.comparison import free_name
from hcrlab.analysis.statistics import PERIODS
from hcrlab.errors import InputError
from hcrlab.links import OWN_STOCK, from_query, to_query, within_app_limits
from hcrlab.rules.presets import STARTER
from hcrlab.scenario import Scenario
from hcrlab.simulation.loop import simulate
from hcrlab.simulation.results import Results
from hcrlab.stock.builtin import builtin_name
from hcrlab.stock.stock import AnyStock
from hcrlab.ui.keeping import address
from hcrlab.ui.keeping.packing import unpack
from hcrlab.ui.keeping.store import store
from hcrlab.ui.keeping.values import Kept, KeptEach, KeptScenario, KeptStock, stock_id
from hcrlab.ui.patches.run_context import only_fragments_run, went_back

SCENARIO = "scenario"  # The key of the present scenario in the session state.
PERIOD = Kept[str]("period", str, "overall", allowed=PERIODS.__contains__)
PINNED = Kept[Scenario | None]("pinned", KeptScenario | None, None)
_KEPT = Kept[Scenario | None]("scenario", KeptScenario, None)
_DISPLACED = Kept[Scenario | None]("before_link", KeptScenario, None, common=True)
_UNCHANGED = "scenario.unchanged"  # The scenario as it was opened, lent by a link or last kept.
_OPENING = "scenario.opening"  # The one that stood in for want of a kept one.
_STOCKS = KeptEach[tuple[float, AnyStock]]("stocks", tuple[float, KeptStock])  # With when it came.
_CACHE_BYTES = 250_000_000  # Room for the largest run that the app allows, and its pinned twin.


def _weight(results: Results) -> int:
    """The bytes held, but no less than a share that keeps the cache to four runs.

    A drag then reuses memory that is still warm. Fresh memory would slow each step by a fifth.
    """
    held = 5 * results.ssb.nbytes + sum(stage.nbytes for stage in results.decisions)
    return max(held, _CACHE_BYTES // 4)


@cached(LRUCache(_CACHE_BYTES, _weight), lock=Lock())
def run(scenario: Scenario) -> Results:
    """The scenario's results, from a cache of bounded size."""
    return simulate(within_app_limits(scenario))


def current() -> Scenario:
    """The scenario on the Explore page, which the other pages start from."""
    if SCENARIO not in st.session_state:
        scenario = _KEPT.get()
        if scenario is None:
            scenario = st.session_state[_OPENING] = opening_scenario()
        else:
            _KEPT.lend(scenario)  # Another tab's changes then leave this one's alone.
            add_stock(scenario.stock)
        st.session_state.update({SCENARIO: scenario, _UNCHANGED: scenario})
    return st.session_state[SCENARIO]


def opening_scenario() -> Scenario:
    """What a new visitor sees."""
    return Scenario.from_preset(STARTER)


def set_current(scenario: Scenario) -> None:
    st.session_state[SCENARIO] = within_app_limits(scenario)
    add_stock(scenario.stock)


def visit(scenario: Scenario) -> None:
    """Show a link's scenario. It takes the place of the kept one only once it is changed."""
    own = _KEPT.last_set()
    if own and scenario not in (own, _KEPT.get()):
        _DISPLACED.set(own)
    set_current(scenario)
    _KEPT.lend(scenario)
    st.session_state[_UNCHANGED] = scenario


def adopt_current() -> None:
    """Make a link's scenario the kept one, though it is unchanged."""
    _KEPT.set(current())


def displaced() -> Scenario | None:
    """The scenario that the visitor had before the last link, unless it is on show."""
    scenario = _DISPLACED.get()
    return None if scenario in (None, st.session_state.get(SCENARIO, _KEPT.get())) else scenario


def return_to_displaced() -> None:
    if scenario := displaced():
        set_current(scenario)
        _DISPLACED.clear()


def keep_current() -> None:
    """Keep the present scenario if it has changed. The live panel changes it in the session."""
    session = st.session_state
    if SCENARIO not in session:
        return
    add_stock(session[SCENARIO].stock)  # Another tab may have removed it.
    if session[SCENARIO] != session.get(_UNCHANGED):
        _KEPT.set(session[SCENARIO])
        session[_UNCHANGED] = session[SCENARIO]


def prefer_kept() -> None:
    """Let a kept scenario that came late replace the opening one, unless that has been changed."""
    session = st.session_state
    if SCENARIO in session and session[SCENARIO] is session.get(_OPENING) and _KEPT.get():
        del session[SCENARIO]
        current()


def open_work(content: bytes) -> None:
    """Add the work in a saved file to the visitor's, and show its scenario."""
    store().add_file(content)
    set_current(_KEPT.get() or current())


def own_stocks() -> dict[str, AnyStock]:
    """The visitor's own stocks, oldest first, by a key that follows from their content."""
    entries = sorted(_STOCKS.all().items(), key=lambda entry: entry[1][0])
    return {key: stock for key, (_, stock) in entries}


def own_stock_names() -> dict[str, str]:
    """A different name for each of `own_stocks`: a second "Cod" is "Cod (2)"."""
    names: dict[str, str] = {}
    for key, stock in own_stocks().items():
        names[key] = free_name(stock.name, names.values())
    return names


def stock_key(stock: AnyStock) -> str:
    """A built-in stock's name, or another's key in `own_stocks`."""
    return builtin_name(stock) or stock_id(stock)


def add_stock(stock: AnyStock) -> None:
    """List a stock among the visitor's own, unless it is there already or is built in."""
    if not builtin_name(stock) and stock not in own_stocks().values():
        _STOCKS.put(stock_id(stock), (time.time(), stock))


def remove_stock(stock: AnyStock) -> None:
    """Take a stock off the list. If it is the present one, the opening stock takes its place."""
    if current().stock == stock:
        st.session_state[SCENARIO] = opening_scenario()
    _STOCKS.remove(stock_key(stock))


def set_stock(stock: AnyStock, replacing: AnyStock | None = None) -> None:
    """Move the present procedure to another stock. Raises InputError if it cannot run there.

    `replacing` is the listed stock of which this is an edit.
    """
    waiting = st.session_state.pop("link_awaiting_stock", {})
    if waiting.get(OWN_STOCK) == stock.name:
        set_current(from_query(waiting, stock)[0])
    else:
        set_current(current().with_stock(stock))
    if replacing is not None and replacing != stock:
        remove_stock(replacing)


def rerun_whole_page() -> None:
    """For the callback of a widget in a fragment.

    Its change can arrive with a click outside the fragment. The whole page is then running already,
    and starting again would lose the click.
    """
    if only_fragments_run():
        st.rerun(scope="app")


def follow_link() -> list[str]:
    """Keep the address bar and the present scenario in step. Gives the link's problems, if any."""
    session, query = st.session_state, address.query()
    linked, written = session.get("link", (None, None))
    opened = SCENARIO not in session
    if (opened or (went_back() and session[SCENARIO] == linked)) and query and query != written:
        scenario, session["link_problems"] = _linked_scenario(query)
        (visit if opened else set_current)(scenario)
        if session["link_problems"]:  # The address stays as it is, so that it can be mended.
            session["link"] = (scenario, query)
    if session.get("link") != (current(), query):
        write_link()
    return session.get("link_problems", [])


def write_link() -> None:
    query = to_query(current())
    st.session_state["link"], st.session_state["link_problems"] = (current(), query), []
    address.go(query)


def _linked_scenario(query: dict[str, str]) -> tuple[Scenario, list[str]]:
    if address.CARRYING in query:
        try:
            return _carried_scenario(), []
        except InputError as error:
            return current(), [str(error)]
    if OWN_STOCK not in query:
        return from_query(query)
    stocks = (current().stock, *reversed(own_stocks().values()))
    own = next((stock for stock in stocks if stock.name == query[OWN_STOCK]), None)
    if own is None:
        st.session_state["link_awaiting_stock"] = query
    return from_query(query, own)


def _carried_scenario() -> Scenario:
    carried = address.carried()
    scenario = within_app_limits(Scenario.from_toml(unpack(carried["file"])))
    pinned = dict(parse_qsl(carried.get("pinned", "")))
    PINNED.lend(from_query(pinned, scenario.stock)[0] if pinned else None)
    PERIOD.lend(carried.get("period", PERIOD.default))
    return scenario
