"""Each kind of model as a vectorised function from parameter values to measures."""
