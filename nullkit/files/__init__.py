"""Reading and writing weights, element patterns and results."""
