"""Results in, Plotly figures out. Figures are plain dicts, which are quick to build and send."""
