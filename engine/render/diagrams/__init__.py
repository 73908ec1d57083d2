"""Trees, bow-ties and the risk matrix, drawn as SVG or HTML."""
