"""What the blank edition starts with."""

from xlsolv.guarantee.inputs import ALPHA

BLANK = {"confidence": ALPHA, "least_multiplier": 0.0, "figure_inputs": "mine"}
