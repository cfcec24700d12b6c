"""Null placement in linear antenna arrays.

Angles are degrees from broadside, positions are wavelengths, levels are dB below the beam.
"""

from nullkit import tapers
from nullkit.array import LinearArray
from nullkit.elements import ElementPatterns
from nullkit.metrics import Metrics, measure
from nullkit.projection import project_nulls

__all__ = ["ElementPatterns", "LinearArray", "Metrics", "measure", "project_nulls", "tapers"]
