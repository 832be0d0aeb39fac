import sys

from reference.commands import explain, generate, reduce, solve
from verifier.commands import console


def main() -> int:
    parser = console.new_parser(
        "reference",
        "Solve MaxSAT by the exact algorithms of five papers, with certificates.",
        "python -m reference solve examples/triangle.wcnf -o result.json",
    )
    return console.dispatch(
        parser, solve.register, generate.register, reduce.register, explain.register
    )


if __name__ == "__main__":
    sys.exit(main())
