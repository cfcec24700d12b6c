"""Pappula and Ghosh: invasive weed optimisation with a static penalty."""
