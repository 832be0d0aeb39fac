"""Calls as Python and as C, and back from Python."""

import ast
from collections.abc import Sequence

from verifier.errors import InputError
from verifier.formula import MAX_WEIGHT, as_integer, as_literal
from verifier.fuzz.incremental.calls import CLOSE, SOLVE, Call

_C_PROGRAM = """\
#include <inttypes.h>
#include <stdio.h>

void *ipamir_init(void);
void ipamir_release(void *);
void ipamir_add_hard(void *, int32_t);
void ipamir_add_soft_lit(void *, int32_t, uint64_t);
void ipamir_assume(void *, int32_t);
int ipamir_solve(void *);
uint64_t ipamir_val_obj(void *);
int32_t ipamir_val_lit(void *, int32_t);

void solve(void *s, const int32_t *variables) {
  int status = ipamir_solve(s);
  printf("status %d", status);
  if (status == 30) {
    printf(", cost %" PRIu64 ", model", ipamir_val_obj(s));
    while (*variables) printf(" %" PRId32, ipamir_val_lit(s, *variables++));
  }
  puts("");
  fflush(stdout);
}

int main(void) {
  void *s = ipamir_init();
"""


def as_python(calls: Sequence[Call]) -> str:
    lines = [f"solver.{call.method}({', '.join(map(str, call.arguments))})" for call in calls]
    return "def calls(solver):\n" + "".join(f"    {line}\n" for line in lines or ["pass"])


def as_c(calls: Sequence[Call]) -> str:
    """A program to link with the library. It prints each answer."""
    lines = []
    variables: set[int] = set()
    for method, literals, weight in calls:
        variables.update(map(abs, literals))
        if method == "add_hard":
            lines.append(" ".join(f"ipamir_add_hard(s, {n});" for n in (*literals, 0)))
        elif method == "add_soft_lit":
            lines.append(f"ipamir_add_soft_lit(s, {literals[0]}, {weight}u);")
        elif method == "assume":
            lines.append(f"ipamir_assume(s, {literals[0]});")
        elif method == "solve":
            listed = ", ".join(map(str, [*sorted(variables), 0]))
            lines.append(f"solve(s, (int32_t[]){{{listed}}});")
        else:
            lines.append("ipamir_release(s);")
    return _C_PROGRAM + "".join(f"  {line}\n" for line in lines) + "}\n"


def parse_calls(text: str, name: str) -> list[Call]:
    """Read what `as_python` writes, or the bare calls. The text is never run."""
    try:
        statements = ast.parse(text).body
    except (SyntaxError, ValueError, RecursionError) as reason:
        cause = f"is not Python: {getattr(reason, 'msg', reason)}"
        raise InputError(name, getattr(reason, "lineno", None), cause) from None
    if len(statements) == 1 and isinstance(statements[0], ast.FunctionDef):
        statements = statements[0].body
    calls: list[Call] = []
    for statement in statements:
        try:
            if calls[-1:] == [CLOSE]:
                raise ValueError("no call may follow close")
            if not isinstance(statement, ast.Pass):
                calls.append(_call(statement))
        except (ValueError, TypeError) as reason:
            raise InputError(name, statement.lineno, str(reason)) from None
    return calls


def _call(statement: ast.stmt) -> Call:
    match statement:
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(), method), arguments, [])):
            try:
                values = list(map(ast.literal_eval, arguments))
            except ValueError:
                raise ValueError("the arguments must be written out as numbers") from None
            match method, values:
                case "add_hard", [[*literals]]:
                    return Call("add_hard", tuple(map(as_literal, literals)))
                case "add_soft_lit", [literal, weight]:
                    return soft_call(literal, weight)
                case "assume", [literal]:
                    return Call("assume", (as_literal(literal),))
                case "solve" | "close", []:
                    return SOLVE if method == "solve" else CLOSE
    raise ValueError("expected a call of add_hard, add_soft_lit, assume, solve or close")


def soft_call(literal: int, weight: int) -> Call:
    if not 0 <= (weight := as_integer(weight, "the weight")) <= MAX_WEIGHT:
        raise ValueError(f"the weight {weight} is not from 0 to 2^63 - 1")
    return Call("add_soft_lit", (as_literal(literal),), weight)
