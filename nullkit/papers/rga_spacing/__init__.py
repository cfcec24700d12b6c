"""Goswami and Mandal (2013): a genetic algorithm over amplitudes and spacing."""
