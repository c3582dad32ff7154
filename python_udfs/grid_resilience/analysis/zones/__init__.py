"""Weather zones: their shapes, their fragility and restoration curves, and forecasts from them."""
