"""The live panel: sliders, and the charts and numbers that follow them."""
