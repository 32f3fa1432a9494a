"""The script that Streamlit runs for every visitor."""

from hcrlab.ui.navigation import show_page

show_page()
