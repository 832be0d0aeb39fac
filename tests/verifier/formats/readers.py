"""Any bytes give a value or an `InputError`, in each of the three readers.

`make fuzz-readers` runs this file, which searches for other outcomes with coverage as its guide.
"""

import contextlib
import sys


def read_as_everything(data):
    from verifier import InputError, check, check_log, format_wcnf, parse_wcnf
    from verifier.formats.files import decode
    from verifier.formats.result_file import parse_result

    read = 0
    with contextlib.suppress(InputError):
        text = decode(data, "input")
        with contextlib.suppress(InputError):
            instance = parse_wcnf(text)
            assert parse_wcnf(format_wcnf(instance, "old")) == instance
            read += 1
        with contextlib.suppress(InputError):
            result = parse_result(text)
            if result.formula.variables < 1000:
                assert all(line.isprintable() for line in str(check(result)).split("\n"))
            read += 1
        with contextlib.suppress(InputError):
            report = check_log(text, parse_wcnf("h 1 2 0\n1 -1 0\n2 -2 0"))
            assert not report or report.certified.status != "optimum" or report.certified.cost == 1
            read += 1
    return read


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["verifier"]):
        import verifier  # noqa: F401
    atheris.Setup(sys.argv, read_as_everything)
    atheris.Fuzz()
