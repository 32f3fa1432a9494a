"""Taking the scenario and its results away, and bringing a scenario back."""

from urllib.parse import urlencode

import streamlit as st

from hcrlab.analysis.statistics import statistics_table
from hcrlab.errors import InputError
from hcrlab.files import MAX_FILE_BYTES
from hcrlab.links import OWN_STOCK, to_query
from hcrlab.scenario import Scenario
from hcrlab.ui import state
from hcrlab.ui.widgets import show_refusal

_UPLOAD = "explore.upload"


def show() -> None:
    menu = st.popover("Share", icon=":material/share:", key="explore.share_menu", on_change="rerun")
    if not menu.open:
        return
    scenario = state.current()
    query = to_query(scenario)
    downloads = {
        "Scenario (TOML)": ("scenario.toml", scenario.to_toml),
        "Statistics (CSV)": (
            "statistics.csv",
            lambda: statistics_table(state.run(scenario)).to_csv(index=False),
        ),
        "Every future (CSV)": (
            "trajectories.csv",
            lambda: state.run(scenario).trajectory_table().to_csv(index=False),
        ),
        "Every decision (CSV)": (
            "decisions.csv",
            lambda: state.run(scenario).decision_table().to_csv(index=False),
        ),
    }
    with menu:
        if OWN_STOCK in query:
            st.info("A link cannot carry your own stock. Send the scenario file, which does.")
        else:
            st.caption("This link, like the address bar, restores the stock, rule and conditions.")
            st.code(f"{st.context.url or ''}?{urlencode(query)}", None, wrap_lines=True)
        with st.container(horizontal=True):
            for label, (name, content) in downloads.items():
                st.download_button(
                    label, content, f"hcrlab-{name}", icon=":material/download:", on_click="ignore"
                )
        st.file_uploader(
            "Open a scenario file",
            key=_UPLOAD,
            on_change=_open_upload,
            max_upload_size=MAX_FILE_BYTES // 10**6,
        )
        show_refusal(_UPLOAD)


def _open_upload() -> None:
    st.session_state.pop(f"{_UPLOAD}.showing", None)
    if upload := st.session_state[_UPLOAD]:
        try:
            state.set_current(Scenario.from_toml(upload.getvalue()))
        except InputError as error:
            refusal = f"{upload.name} was not opened, and your settings are unchanged. {error}"
            st.session_state[f"{_UPLOAD}.refusal"] = refusal
