"""The closed-form functions as named LAMBDAs, for an Excel that has no Python."""

import datetime
import io

import xlsxwriter

from xlsolv.functions import REGISTER, WorksheetFunction
from xlsolv.functions.charges import SYNONYMS
from xlsolv.functions.native import all_numbers, native_formula
from xlsolv.functions.reference import usage
from xlsolv.inputs.cells import simplified
from xlsolv.sheets.layout.style import cell_format
from xlsolv.standard_formula.regime import REGIMES, regime
from xlsolv.xlsx.formula_text import literal, tokens

_NEWER_FUNCTIONS = {
    "CHOOSECOLS",
    "DROP",
    "ISOMITTED",
    "LAMBDA",
    "LET",
    "MAP",
    "MUNIT",
    "SEQUENCE",
    "SWITCH",
    "TAKE",
    "TOCOL",
}
_PREFIXES = {"FILTER": "_xlfn._xlws.", **dict.fromkeys(_NEWER_FUNCTIONS, "_xlfn.")}


def _stored(formula: str) -> str:
    """As a file spells it. Here every variable ends in _, which also keeps r and c from being read as references."""
    pieces = []
    for part in tokens(formula):
        if part.kind == "table":
            pieces.append(f"_xlop.{part.value[1:-1]}")
        elif part.kind in ("name", "function") and part.value.endswith("_"):
            pieces.append(f"_xlpm.{part.text}")
        else:
            pieces.append(_PREFIXES.get(part.value, "") * (part.kind == "function") + part.text)
    return "".join(pieces)


def _let(variables: dict[str, str], body: str) -> str:
    return f"LET({''.join(f'{name},{value},' for name, value in variables.items())}{body})" if variables else body


def _closed_form(function: WorksheetFunction) -> str:
    declared = [f"[{each.name}_]" if each.optional else f"{each.name}_" for each in function.arguments]
    operands = {each.name: f"{each.name}{'_used' * each.optional}_" for each in function.arguments}
    defaults = {
        operands[each.name]: f"IF(ISOMITTED({each.name}_),{literal(each.default)},{each.name}_)"
        for each in function.arguments
        if each.optional
    }
    tests = {
        name: f"IF(ROWS({each})*COLUMNS({each})=1,ISNUMBER({each}),{all_numbers(each)})"
        for name, each in operands.items()
    }
    return f"LAMBDA({','.join(declared)},{_let(defaults, native_formula(function, operands, tests))})"


def _matrices() -> dict[str, str]:
    """Each is a name of its own, since one formula could not hold them all."""
    found = {}
    for name in REGIMES:
        for module, held in regime(name).correlations.items():
            rows = [[simplified(risk), *row] for risk, row in zip(held.risks, held.matrix, strict=True)]
            found[f"{name}.{module}"] = literal(rows)
    return found


def _matrix_call(name: str) -> str:
    return f"xlsolv_{name.replace('.', '_')}()"


def _aggregation() -> str:
    """Labels become plain lower case, and blanks "", before anything can turn a blank into 0."""
    bare = 'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(LOWER(x_)," ",""),"-",""),"_","")'
    spelt = f"SWITCH(bare_,{''.join(f'{literal(a)},{literal(b)},' for a, b in SYNONYMS.items())}bare_)"
    position = "".join(f'"{name}",{number},' for number, name in enumerate(_matrices(), 1))
    named = f"CHOOSE(SWITCH(LOWER(TRIM(correlation_)),{position}#VALUE!),{','.join(map(_matrix_call, _matrices()))})"
    variables = {
        "cleaned_": f"LAMBDA(cells_,MAP(cells_,LAMBDA(x_,IF(ISNUMBER(x_),x_,LET(bare_,{bare},{spelt})))))",
        "numbers_": "LAMBDA(cells_,SUM(MAP(cells_,LAMBDA(x_,IF(ISNUMBER(x_),1,0)))))",
        "given_": "cleaned_(charges_)",
        "labelled_": 'SUM(--(given_<>""))>numbers_(given_)',
        "down_": "IF(COLUMNS(given_)=2,numbers_(CHOOSECOLS(given_,1))*numbers_(CHOOSECOLS(given_,2))=0,FALSE)",
        "upright_": "IF(down_,given_,TRANSPOSE(given_))",
        "filled_": 'IF(labelled_,(CHOOSECOLS(upright_,1)<>"")+(CHOOSECOLS(upright_,2)<>""),0)',
        "pairs_": "IF(AND(labelled_,ROWS(upright_)>1),FILTER(upright_,filled_),upright_)",
        "side_": "IF(labelled_,IF(numbers_(CHOOSECOLS(pairs_,1))=0,1,2),0)",
        "labels_": 'IF(labelled_,CHOOSECOLS(pairs_,side_),"")',
        "values_": "IF(labelled_,CHOOSECOLS(pairs_,3-side_),TOCOL(given_))",
        "named_": "IF(ROWS(correlation_)*COLUMNS(correlation_)=1,ISTEXT(correlation_),FALSE)",
        "whole_": f"IF(named_,{named},cleaned_(correlation_))",
        "top_": "IF(numbers_(TAKE(whole_,1))=0,1,0)",
        "left_": "IF(numbers_(CHOOSECOLS(whole_,1))=0,1,0)",
        "size_": "ROWS(whole_)-top_",
        "headings_": "TOCOL(TAKE(whole_,1,-size_))",
        "risks_": "IF(left_=1,TAKE(whole_,-size_,1),headings_)",
        "square_": "TAKE(whole_,-size_,-size_)",
        "matrix_": "IF(top_*left_=1,MMULT(square_,--(headings_=TRANSPOSE(risks_))),square_)",
        "by_label_": "AND(labelled_,top_+left_>0)",
        "matched_": "--(risks_=TRANSPOSE(labels_))",
        "arranged_": "IF(by_label_,MMULT(matched_,values_),values_)",
    }
    shapes = (
        "IF(labelled_,COLUMNS(upright_)=2,MIN(ROWS(given_),COLUMNS(given_))=1)",
        "COLUMNS(whole_)-left_=size_",
        "numbers_(square_)=size_^2",
        "numbers_(values_)=ROWS(values_)",
        "IF(by_label_,AND(SUM(matched_)=ROWS(labels_),SUM(--(labels_=TRANSPOSE(labels_)))=ROWS(labels_)),AND(NOT(named_),ROWS(values_)=size_))",
    )
    contents = (
        "MIN(values_)>=0",
        "MAX(ABS(matrix_-TRANSPOSE(matrix_)))<=1E-10",
        "MAX(ABS(matrix_-1)*MUNIT(size_))<=1E-10",
        # Positive semi-definite, by Sylvester's criterion just beside it.
        "IF(named_,1,MIN(MAP(SEQUENCE(size_),LAMBDA(k_,MDETERM(TAKE(matrix_+1E-10*MUNIT(size_),k_,k_))))))>0",
    )
    sound = f"IF(AND({','.join(shapes)}),AND({','.join(contents)}),FALSE)"
    body = str(REGISTER["SCR_AGG"].native).format(
        sound=sound, correlated="MMULT(matrix_,arranged_)", charges="arranged_"
    )
    return f"LAMBDA(charges_,correlation_,{_let(variables, body)})"


def definitions() -> dict[str, str]:
    functions = {
        name: _aggregation() if name == "SCR_AGG" else _closed_form(each)
        for name, each in REGISTER.items()
        if each.native
    }
    return {name: _stored(text) for name, text in functions.items()} | {
        _matrix_call(name).removesuffix("()"): _stored(f"LAMBDA({text})") for name, text in _matrices().items()
    }


def lambda_edition() -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"title": "xlsolv, LAMBDA edition", "created": datetime.datetime(2026, 1, 1)})
        for name, text in definitions().items():
            book.define_name(name, text)
        sheet = book.add_worksheet("xlsolv")
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 1)
        for column, width in enumerate((2, 62, 70, 14, 14)):
            sheet.set_column(column, column, width)

        def put(row: int, texts: tuple[str, ...], role: str, **extra: object) -> None:
            sheet.write_row(row, 1, texts, book.add_format(cell_format(role, "text", extra)))

        put(0, ("xlsolv, LAMBDA edition",), "title")
        put(
            1,
            (
                "These functions need no add-in: only Excel 365 or 2024, on Windows, the Mac or the web. "
                "LibreOffice shows errors.",
            ),
            "subtitle",
        )
        put(
            2,
            ("Work in this file, or copy this sheet into another workbook, which takes the functions with it.",),
            "subtitle",
        )
        put(4, ("Function", "Gives", "Example", ""), "heading")
        for row, function in enumerate((each for each in REGISTER.values() if each.native), 5):
            sheet.set_row(row, 30)
            put(row, (usage(function), function.summary), "label", text_wrap=True)
            call, value = (
                f"{function.name}({','.join(map(literal, function.example))})",
                function(*function.filled(*function.example)),
            )
            shown = book.add_format(cell_format("formula", "general", {}))
            for column, each in enumerate(value[0] if isinstance(value, list) else [value], 1):
                sheet.write_formula(
                    row,
                    2 + column,
                    f"=INDEX({call},1,{column})" if isinstance(value, list) else f"={call}",
                    shown,
                    each,
                )
    return buffer.getvalue()
