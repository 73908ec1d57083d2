"""Random draws of the parameters: their distributions, scores and seeds, and the draws that are kept for reuse."""
