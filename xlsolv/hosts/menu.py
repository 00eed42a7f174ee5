"""The commands on Excel's ribbon and in Calc's menu."""

from typing import NamedTuple

from xlsolv.books.catalogue import KINDS


class Command(NamedTuple):
    job: str
    detail: str
    label: str
    icon: str
    """One of Office's own."""
    tip: str


GROUPS = {
    "New workbook": [
        Command("new", kind, title, "FileNew", f"Make a blank {kind} workbook, for your own figures.")
        for kind, title in KINDS.items()
    ],
    "Example": [
        Command("example", kind, title, "FileOpen", f"Make a {kind} workbook with the example in it.")
        for kind, title in KINDS.items()
        if kind != "self-test"
    ],
    "Run": [
        Command("run", "", "Run", "MacroPlay", "Calculate this workbook from its inputs, unsaved edits included."),
        Command("run", "all", "Run all analyses", "CalculateNow", "The run, and every analysis of this workbook."),
        Command("cancel", "", "Cancel", "CancelRequest", "Stop the run, and keep the old results."),
    ],
    "Share": [
        Command("handover", "", "Hand over", "FileSaveAsExcelXlsx", "Write a copy that needs no add-in."),
        Command("verify", "", "Verify", "ErrorChecking", "Run this workbook again, and say what no longer agrees."),
        Command("diff", "", "Compare", "ViewSideBySide", "What has changed since another workbook."),
        Command("upgrade", "", "Upgrade", "FileCompatibilityChecker", "Write a copy in today's format."),
    ],
    "Help": [
        Command("help", "", "Functions", "FunctionWizard", "Every worksheet function, with an example."),
        Command("doctor", "", "Doctor", "Help", "Check the installation, and say how to mend it."),
    ],
}
