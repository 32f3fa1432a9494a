"""The visitor's present scenario, its link, and the results that every visitor shares."""

from threading import Lock

import streamlit as st
from cachetools import LRUCache, cached
from streamlit.runtime.scriptrunner import get_script_run_ctx

from hcrlab.links import OWN_STOCK, from_query, to_query, within_app_limits
from hcrlab.scenario import Scenario
from hcrlab.simulation.loop import simulate
from hcrlab.simulation.results import Results
from hcrlab.stock.stock import Stock

SCENARIO = "scenario"  # The key of the present scenario in the session state.
_CACHE_BYTES = 250_000_000  # Room for the largest run that the app allows, and its pinned twin.


def _weight(results: Results) -> int:
    """The bytes held, but no less than a share that keeps the cache to a dozen runs."""
    held = 5 * results.ssb.nbytes + sum(stage.nbytes for stage in results.decisions)
    return max(held, _CACHE_BYTES // 12)


@cached(LRUCache(_CACHE_BYTES, _weight), lock=Lock())
def run(scenario: Scenario) -> Results:
    """The scenario's results, from a cache of bounded size."""
    return simulate(within_app_limits(scenario))


def current() -> Scenario:
    """The scenario on the Explore page, which the other pages start from."""
    if SCENARIO not in st.session_state:
        st.session_state[SCENARIO] = Scenario.from_preset()
    return st.session_state[SCENARIO]


def set_current(scenario: Scenario) -> None:
    st.session_state[SCENARIO] = within_app_limits(scenario)


def set_stock(stock: Stock) -> None:
    """Move the present procedure to another stock. Raises InputError if it cannot run there."""
    waiting = st.session_state.pop("link_awaiting_stock", {})
    if waiting.get(OWN_STOCK) == stock.name:
        set_current(from_query(waiting, stock)[0])
    else:
        set_current(current().with_stock(stock))


def went_back() -> bool:
    """Whether the browser's Back or Forward button began this run.

    An old address alone does not show it: a slider's last message can arrive late and carry one.
    """
    return getattr(get_script_run_ctx(), "is_history_navigation", True)


def rerun_whole_page() -> None:
    """For the callback of a widget in a fragment.

    Its change can arrive with a click outside the fragment. The whole page is then running already,
    and starting again would lose the click.
    """
    if getattr(get_script_run_ctx(), "fragment_ids_this_run", True):
        st.rerun(scope="app")


def follow_link() -> list[str]:
    """Keep the address bar and the present scenario in step. Gives the link's problems, if any."""
    session, query = st.session_state, st.query_params.to_dict()
    linked, written = session.get("link", (None, None))
    arrived = SCENARIO not in session or (went_back() and session[SCENARIO] == linked)
    if arrived and query and query != written:
        stock = current().stock
        own = stock if query.get(OWN_STOCK) == stock.name else None
        scenario, session["link_problems"] = from_query(query, own)
        if OWN_STOCK in query and own is None:
            session["link_awaiting_stock"] = query
        set_current(scenario)
        if session["link_problems"]:  # The address stays as it is, so that it can be mended.
            session["link"] = (scenario, query)
    if session.get("link") != (current(), query):
        write_link()
    return session.get("link_problems", [])


def write_link() -> None:
    query = to_query(current())
    st.session_state["link"], st.session_state["link_problems"] = (current(), query), []
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
