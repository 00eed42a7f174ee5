"""The reference of the commands, for the docs."""

from xlsolv.commands.register import REGISTER, REQUIRED, Command, Parameter

JSON_HELP = "Print only the named results, as JSON."


def _typed(parameter: Parameter) -> str:
    if not parameter.is_option:
        return parameter.shown_as
    return parameter.flag if parameter.asks.form == "flag" else f"{parameter.flag} {parameter.shown_as}"


def _usage(command: Command) -> str:
    parts = [
        (_typed(each) if each.default is REQUIRED else f"[{_typed(each)}]")
        + "..." * (each.asks.form in ("texts", "pairs", "paths by name"))
        for each in command.parameters
    ]
    return " ".join(["xlsolv", *command.words, *parts, *["[--json]"] * command.has_json])


def _section(command: Command) -> str:
    given = ", ".join(each.name + "=" * each.is_option for each in command.parameters)
    ways = [f"In Python: `xlsolv.{command.name}({given})`."]
    if command.buttons:
        places = dict.fromkeys(each.group if each.detail and each.is_small else each.label for each in command.buttons)
        ways.append(f"On the ribbon and in Calc's menu: {'; '.join(places)}.")
    ways += [f"On the sheet {each.on_sheet[0]}: {each.on_sheet[1]}." for each in command.buttons if each.on_sheet]
    rows = [f"| `{_typed(each)}` | {each.asks.help} |" for each in command.parameters]
    rows += [f"| `--json` | {JSON_HELP} |"] * command.has_json
    parts = [
        f"## {' '.join(command.words)}",
        f"```sh\n{_usage(command)}\n```",
        f"{command.summary} {command.details}".strip(),
        "\n".join(["| Give | Meaning |", "|---|---|", *rows]) if rows else "",
        " ".join(ways),
    ]
    return "\n\n".join(filter(None, parts))


def reference_markdown() -> str:
    return "\n\n".join(map(_section, REGISTER.values())) + "\n"
