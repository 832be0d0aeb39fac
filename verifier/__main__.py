import sys

from verifier.commands import check, console, corpus, equivalent, export, fuzz, incremental


def main() -> int:
    parser = console.new_parser(
        "verifier",
        "Check MaxSAT answers and programs, trusting nothing that they say.",
        "python -m verifier check result.json",
    )
    return console.dispatch(
        parser,
        check.register,
        export.register,
        equivalent.register,
        fuzz.register,
        incremental.register,
        corpus.register,
    )


if __name__ == "__main__":
    sys.exit(main())
