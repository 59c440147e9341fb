"""Evaluation of *PARAMETER expressions, without running any of them as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping

# Each parameter's value, or the error to raise if it is used.
Parameters = dict[str, float | str | ValueError]

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FROM_MATH = "sin cos tan asin acos atan atan2 sinh cosh tanh sqrt exp log log10 pow"
_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in _FROM_MATH.split()},
    **{"abs": abs, "int": int, "float": float},
    # Adding zero times the sum makes the result real if any argument is.
    "min": lambda *values: min(values) + 0 * sum(values),
    "max": lambda *values: max(values) + 0 * sum(values),
    # Of integers only, since accounts differ on whether LS-DYNA rounds real arguments first.
    "mod": lambda a, b: int(math.fmod(operator.index(a), operator.index(b))),
    "nint": lambda value: int(value + math.copysign(0.5, value)),
}
_MAX_LENGTH = 2000


def evaluate(expression: str, value_of: Callable[[str], float], integer_division: bool) -> float:
    """An expression's value. With `integer_division`, a quotient of integers is truncated, as in Fortran.

    Without it such a quotient is refused unless it is whole, since Abaqus's releases disagree on it.

    >>> evaluate("2 * sqrt(span) + 1/2", {"span": 9.0}.__getitem__, integer_division=True)
    6.0
    """

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(int(number) | float(number)):
                return number
            case ast.Name(name):
                return math.pi if name == "_pi" else value_of(name[1:])
            case ast.UnaryOp(ast.USub(), ast.BinOp(op=ast.Pow()) as power) if integer_division and (
                "(" not in source[node.col_offset : power.col_offset]
            ):
                raise ValueError("LS-DYNA may apply a minus sign before a power; add brackets")
            case ast.UnaryOp(sign, operand):
                return _OPERATORS[type(sign)](value(operand))
            case ast.BinOp(left, sign, right):
                a, b = value(left), value(right)
                result = _OPERATORS[type(sign)](a, b)
                integers = isinstance(a, int) and isinstance(b, int)
                if integers and result % 1 and not integer_division:
                    raise ValueError(f"{a}/{b} may be cut to a whole number or not; add a decimal point")
                return int(result) if integers else result
            case ast.Call(ast.Name(name), arguments, []):
                return _FUNCTIONS[name[1:].lower()](*map(value, arguments))
        raise SyntaxError

    # The underscore keeps a parameter called "in" or "lambda" from being taken for Python's word.
    source = re.sub(r"(?<![\w.])(?=[A-Za-z_])", "_", re.sub(r"(?i)\bpi\b", "pi", expression.strip()))
    try:
        if len(source) > _MAX_LENGTH or re.search(r"[^\w\s.,()*/+-]", source):
            raise SyntaxError
        result = value(ast.parse(source, mode="eval").body)
        if not abs(result) < 1e100:
            raise OverflowError
    except (SyntaxError, KeyError, TypeError, ArithmeticError, RecursionError, MemoryError):
        raise ValueError(f"{expression.strip()[:60]!r} cannot be worked out; give its value") from None
    return result


def parameter(values: Mapping[str, float | str | ValueError], name: str) -> float:
    """A parameter's numeric value. One that could not be evaluated raises its error here."""
    value = values.get(name)
    if value is None:
        raise ValueError(f"the parameter {name[:40]!r} is not defined; add it to a *PARAMETER card")
    if isinstance(value, str | ValueError):
        raise ValueError(f"the parameter {name!r} has no numeric value: {str(value)[:200]}")
    return value
