"""The entry point for `streamlit run app.py`."""

import streamlit as st

from hcrlab.ui.server import APP_OPTIONS

app = st.App(**APP_OPTIONS)
