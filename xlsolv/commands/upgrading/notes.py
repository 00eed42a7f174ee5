"""What an upgrade tells the user."""

from dataclasses import dataclass, field

from xlsolv.sheets.template import Column, figure_text
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.references import Address

_MOST_SHOWN = 40


def place(cell: Address) -> str:
    return str(Area.cell(*cell))


@dataclass(frozen=True)
class Note:
    place: str
    """In the workbook as it was."""
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


@dataclass
class Upgrade:
    notes: list[Note] = field(default_factory=list)
    """What could not be carried over as it was, and what to look at."""
    old_results: dict[str, float] = field(default_factory=dict)
    """The headline figures that the workbook showed, by name."""
    old_status: str = ""
    headings: dict[str, Column] = field(default_factory=dict)
    new_inputs: list[str] = field(default_factory=list)
    notes_sheet: str = ""
    needs_run: bool = True

    def __str__(self) -> str:
        lines = [] if self.notes else ["Your inputs, sheets and names are all carried over."]
        lines += [f"Note: {each}" for each in self.notes[:_MOST_SHOWN]]
        if len(self.notes) > _MOST_SHOWN:
            lines.append(f"... and {len(self.notes) - _MOST_SHOWN:,} more, on the sheet {self.notes_sheet}.")
        if self.new_inputs:
            lines.append(f"New inputs, which are blank or hold their defaults: {', '.join(self.new_inputs)}.")
        if self.old_results:
            lines += ["", f"The figures before the upgrade. {self.old_status}".strip()]
            width = max(len(self.headings[name].heading) for name in self.old_results)
            for name, value in self.old_results.items():
                column = self.headings[name]
                lines.append(f"  {column.heading:<{width}}  {figure_text(value, column.style):>15}")
            lines += ["", f"The sheet {self.notes_sheet} keeps these figures, so that you can explain any move."]
        return "\n".join(lines + ["The upgraded workbook has no results yet; run it."] * self.needs_run)
