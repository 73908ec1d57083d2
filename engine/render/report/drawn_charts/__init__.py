"""Plotly figures drawn as SVG, for papers that cannot run Plotly. It takes a browser to do that with Plotly itself."""
