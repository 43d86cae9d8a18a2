"""The errors to try: those of Cosmic Ray's operators, and a few that no operator makes."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

from tools.mutation.parts import PARTS, WRITTEN

ROOT = Path(__file__).resolve().parents[2]
# These functions serve only the analysis of recordings.
_OFF_THE_PATH = ("fluctuation_in_windows", "box_variances", "box_centres", "dfa_in_windows")
# Cosmic Ray would put each of eleven other operators in place of a plus. One is enough.
_OPERATORS = re.compile(
    r"core/(ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|FloorDiv_Mul|Pow_Mul|Mod_Mul)"
    r"|ReplaceBinaryOperator_BitAnd_BitOr"
    r"|ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Lt_Gt|LtE_GtE|Gt_Lt|GtE_LtE)"
    r"|ReplaceComparisonOperator_(Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is)"
    r"|ReplaceUnaryOperator_Delete_(USub|Not|Invert)|Replace(True|False|And|Or)With\w+"
    r"|AddNot|NumberReplacer|ZeroIterationForLoop)"
)
# Each is a file, a right piece of it, and the wrong one. Such errors once went unnoticed.
WRITTEN_OUT = [
    ("src/alphaloc/plots/panels.py", "pcolormesh(x, y, p.T,", "pcolormesh(x, y, p.T[::-1],"),
    ("src/alphaloc/plots/panels.py", 'log_scale_axis(panel, "y")\n    panel.set_xticks',
     'log_scale_axis(panel, "y")\n    panel.yaxis.set_inverted(True)\n    panel.set_xticks'),
    ("scripts/derive_histograms.py", 'job.settings["delta"]', '2 * job.settings["delta"]'),
    ("src/alphaloc/memory/short_memory.py", "> _SIGNIFICANT_GAIN", "> _SIGNIFICANT_GAIN / 2"),
    ("src/alphaloc/readers/formats/cf_missing.py", "stored > high", "stored >= high"),
    ("src/alphaloc/readers/formats/cf_missing.py", "stored > max(", "stored >= max("),
]  # fmt: skip


class Mutant(NamedTuple):
    path: Path
    line: int
    source: str  # of the whole file

    def __str__(self) -> str:
        wrong = self.source.splitlines()[self.line - 1]
        return f"{self.path.relative_to(ROOT)}:{self.line}: {' '.join(wrong.split())}"


def mutants_of(part: str) -> Iterator[Mutant]:
    if part == WRITTEN:
        yield from (_written_out(*each) for each in WRITTEN_OUT)
        return
    for folder, names in PARTS[part].files.items():
        for name in names:
            paths = sorted((ROOT / folder).glob(f"{name}.py"))
            assert paths, f"{folder} has no {name}.py"
            for path in paths:
                yield from sorted(_by_operators(path), key=lambda mutant: mutant.line)


def _written_out(file: str, right: str, wrong: str) -> Mutant:
    source = (ROOT / file).read_text(encoding="utf-8")
    line = source[: source.index(right)].count("\n") + 1
    return Mutant(ROOT / file, line, source.replace(right, wrong))


def _by_operators(path: Path) -> Iterator[Mutant]:
    source = path.read_text(encoding="utf-8")
    nodes, lines = list(ast_nodes(get_ast(source))), _lines_to_change(path, source)
    for name in filter(_OPERATORS.fullmatch, operator_names()):
        operator = get_operator(name)()
        starts = [start for node in nodes for start, _ in operator.mutation_positions(node)]
        # A number is first raised by one, and then lowered, which is left out.
        step = 2 if name.endswith("NumberReplacer") else 1
        for occurrence in range(0, len(starts), step):
            line, _ = starts[occurrence]
            if line in lines and _is_python(wrong := mutate_code(source, operator, occurrence)):
                yield Mutant(path, line, wrong)


def _is_python(source: str) -> bool:
    try:
        ast.parse(source)
    except SyntaxError:
        return False
    return True


def _lines_to_change(path: Path, source: str) -> set[int]:
    """Of a kernel only the plain functions, since its machine code comes from the cache."""
    parts = [n for n in ast.parse(source).body if getattr(n, "name", "") not in _OFF_THE_PATH]
    if path.parent.name == "kernels":
        parts = [n for n in parts if isinstance(n, ast.FunctionDef) and not n.decorator_list]
    return {line for part in parts for line in range(part.lineno, (part.end_lineno or 0) + 1)}
