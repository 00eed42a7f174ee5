"""The workbook's inputs."""

from xlsolv.guarantee.inputs import Business
from xlsolv.inputs.declared import Input, inputs_of
from xlsolv.inputs.kinds import Choice
from xlsolv.sheets.template import identification

EXAMPLE_NAME = "Example Life (Szüle)"
FIGURES = tuple(inputs_of(Business).values())
INPUTS = (
    *identification(EXAMPLE_NAME, "2015-07-31"),
    *FIGURES,
    Input("figure_inputs", "The figures show", Choice(("paper", "mine")), "paper", "", "Each paper's inputs, or these"),
)
