"""The Streamlit app. No other part of hcrlab imports Streamlit."""
