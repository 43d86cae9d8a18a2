"""Write docs/options.md from the definitions of the commands' options."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from alphaloc.analysis import options
from alphaloc.cli import main
from alphaloc.tables import markdown

PAGE = Path(__file__).with_name("options.md")
_ANALYSES = ("analyze", "compare", "multifractal", "cross")
_OF_ANALYSES = (*options.ANALYSIS, *options.GROUPING, *options.MULTIFRACTAL, *options.CROSS)
_TEMPLATE = """<!-- docs/list_options.py writes this page from the options' definitions. -->

# Commands and options

{commands}
An option has one meaning and up to three spellings: a flag of a command, a keyword of
[the Python function](api.md) that does the same work, and a key in
[the workflow's config](reference.md#recordings-in-the-workflow). The key is the keyword, unless the
table gives another. Where a flag may be repeated, the keyword and the key take a list.

## The analysis

"All" means the four commands `analyze`, `compare`, `multifractal` and `cross`. Other pages explain
[the steps](preparation.md#steps), [the methods](reference.md#methods), [the models](estimator.md),
[gaps](long-memory.md#gaps), [averages](other-tools.md#the-mean-of-the-rms-values) and
[groups](groups.md).

{analysis}
## Reading a file

These overrule [what the reader guesses](files.md#options). `alphaloc inspect` takes them too, and
shows their effect. In the config they stand under `reading`.

{reading}
## Output

[The reference](reference.md#output-of-the-commands) describes each form.

{output}
## Planning a study

These are the options of [`alphaloc plan`](planning.md).

{plan}
## Running the workflow

These are the options of [`alphaloc reproduce`](running.md). Arguments after `--` go to Snakemake.

{reproduce}
## Verifying a run

These are the options of [`alphaloc verify`](verifying.md).

{verify}"""

Row = dict[str, str]


class Flag(NamedTuple):
    typed: str
    keyword: str
    meaning: str


def page() -> str:
    commands = [
        {"Command": f"`alphaloc {name}`", "Does": command.get_short_help_str(limit=200)}
        for name, command in main.commands.items()
    ]
    return _TEMPLATE.format(
        commands=markdown(commands),
        analysis=markdown(_rows_among(_OF_ANALYSES)),
        reading=markdown(_rows_among(options.READING)),
        output=markdown(_other_rows()),
        plan=markdown([_plain_row(flag) for flag in _flags_of("plan")]),
        reproduce=markdown([_plain_row(flag) for flag in _flags_of("reproduce")]),
        verify=markdown([_plain_row(flag) for flag in _flags_of("verify")]),
    )


def _rows_among(wanted: Sequence[options.Option]) -> list[Row]:
    by_keyword = {option.keyword: option for option in wanted}
    rows = []
    for flag, commands in _commands_by_flag().items():
        if option := by_keyword.get(flag.keyword):
            names = f"`{option.keyword}`" + (f", key `{option.plural}`" if option.plural else "")
            rows.append(_plain_row(flag) | {"Keyword": names, "Commands": commands})
    return rows


def _other_rows() -> list[Row]:
    """The flags that are no keywords. The page on groups describes `--group`."""
    known = {option.keyword for option in (*_OF_ANALYSES, *options.READING)}
    return [
        _plain_row(flag) | {"Commands": commands}
        for flag, commands in _commands_by_flag().items()
        if flag.keyword not in known and not flag.typed.startswith("--group ")
    ]


def _plain_row(flag: Flag) -> Row:
    return {"Flag": f"`{flag.typed}`", "Meaning": flag.meaning}


def _commands_by_flag() -> dict[Flag, str]:
    commands = defaultdict(list)
    for name in _ANALYSES:
        for flag in _flags_of(name):
            commands[flag].append(name)
    return {
        flag: "all" if len(names) == len(_ANALYSES) else ", ".join(names)
        for flag, names in commands.items()
    }


def _flags_of(name: str) -> Iterator[Flag]:
    command = main.commands[name]
    for parameter in command.params:
        record = parameter.get_help_record(click.Context(command))
        if record and isinstance(parameter, click.Option):
            yield Flag(typed=record[0], keyword=str(parameter.name), meaning=record[1])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
