"""The Report tab, and the report's download buttons for any page."""

from collections.abc import Callable

import streamlit as st

from hcrlab.charts.trade_off import USUAL_AXES
from hcrlab.report.report import Report
from hcrlab.ui.compare import mapping, tuning, views
from hcrlab.ui.compare.choices import remembered
from hcrlab.ui.compare.shown import Shown
from hcrlab.wording import listed


def show(shown: Shown) -> None:
    session = st.session_state
    with st.container(width=760):
        title = st.text_input("Title", max_chars=120, **remembered("compare.title", Report.title))
        stressed = st.toggle("Include the stress test", **remembered("compare.stressed", True))
        x, y = (
            session.get(f"{views.TRADE_OFF}.{side}", usual)
            for side, usual in zip("xy", USUAL_AXES, strict=True)
        )
        report = Report(
            shown.comparison,
            title=title.strip() or Report.title,
            period=shown.period,
            statistics=views.columns(),
            trade_off=(x, y),
            stress_test=stressed,
            tuning=tuning.latest(shown),
            sweep=mapping.latest(),
            map_statistic=session.get(mapping.STATISTIC, Report.map_statistic),
        )
        download_buttons(report)
        extras = {
            "your tuning": report.tuning,
            "your map": report.sweep,
            "the stress test": stressed,
        }
        parts = ["the scorecards", "the figures", *(name for name in extras if extras[name])]
        st.markdown(
            "- **The report** is one file that opens without the internet, and prints well. It has "
            f"the stock and its source, each rule in words, {listed(parts)}. It ends with "
            "definitions, assumptions and all that is needed to reproduce it.\n"
            "- **The workbook** has a tidy sheet for each table.\n"
            "- **The CSV file** has a row for each rule, period and statistic."
        )
        st.caption("From the command line: `hcrlab report hcrlab-comparison.toml`")


def download_buttons(report: Report) -> None:
    """Each file is made when its button is pressed."""
    downloads: dict[str, tuple[str, Callable[[], str | bytes]]] = {
        "Report (HTML)": ("report.html", report.to_html),
        "Workbook (Excel)": ("results.xlsx", report.to_excel),
        "Statistics (CSV)": ("statistics.csv", lambda: report.to_csv().encode("utf-8-sig")),
        "Comparison (TOML)": ("comparison.toml", report.comparison.to_toml),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for label, (name, content) in downloads.items():
            st.download_button(
                label,
                content,
                f"hcrlab-{name}",
                type="primary" if name == "report.html" else "secondary",
                icon=":material/download:",
                on_click="ignore",
            )
