"""Nulls from the phase of the two end elements. Our copy of the paper names no authors."""
