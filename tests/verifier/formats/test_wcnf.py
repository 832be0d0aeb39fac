import pytest
from hypothesis import given

from tests.support import formula, formulas
from verifier import HARD, Formula, InputError, format_wcnf, parse_wcnf, read_wcnf, write_wcnf

CLEAN = formula("h: 1 2, 3: -1, 5: -2 3")


@pytest.mark.parametrize(
    "text",
    [
        "h 1 2 0\n3 -1 0\n5 -2 3 0\n",
        "h 1 2 0\n3 -1 0\n5 -2 3 0",
        "p wcnf 3 3 9\n9 1 2 0\n3 -1 0\n5 -2 3 0\n",
        "p wcnf 3 3 6\n6 1 2 0\n3 -1 0\n5 -2 3 0\n",  # top below the sum of the soft weights
        "c x\n\n  p  wcnf\t3 3 9 c note\n\t9\t1 2 0\n\n   3 -1 0  \ncomment\n5 -2 3 0\nc end",
        "h 1\n2\nc inside a clause\n0 3 -1 0 5\n-2 3 0\n",
        "h 1 2 0 c after a clause\n3 -1 0\n5 -2 3 0\n%\n0\n\n",
        "h 1 2 1 0\n+3 -1 -1 0\n05 -2 +3 0\n",
        "h 1 2 0\n3.0 -1 0\n5. -2 3 0\n",
        "p wcnf 3 3 9.0\n9.000 1 2 0\n3 -1 0\n5 -2 3 0\n",
        "h\u00a01 2 0\n3 -1 0\n5 -2 3 0\n",
    ],
)
def test_ordinary_spellings_give_the_clean_formula(text):
    read = parse_wcnf(text)
    assert read == CLEAN
    assert read.warnings == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ""),
        ("p cnf 2 3\n1 -2 0\n-1 0\n0\n", "1 -2, -1, :"),
        ("p cnf 2 1\n1 2 0\n%\n0\n", "1 2"),
        ("p wcnf 2 2\n100 1 0\n0 2 0\n", "100: 1, 0: 2"),
        ("h 0\n4 0\n0 1 -1 0\n", "h:, 4:, 0: 1 -1"),
        (f"{2**63 - 1} 1 0", f"{2**63 - 1}: 1"),
        (f"{2**63 - 1}.0 1 0", f"{2**63 - 1}: 1"),
        (f"p wcnf 1 1 {2**64 - 1}\n{2**64 - 1} 1 0", "h: 1"),
    ],
)
def test_edge_cases(text, expected):
    assert parse_wcnf(text) == formula(expected)


def test_a_file_with_h_lines_is_not_taken_for_dimacs():
    with pytest.raises(InputError, match=r"negative weight -2$"):
        parse_wcnf("-2 1 0\nh 1 2 0\n")


def test_the_header_may_name_unused_variables():
    assert parse_wcnf("p cnf 9 1\n2 0").variables == 9


def test_each_clause_knows_its_first_line():
    assert list(parse_wcnf("c\nh 1\n2 0 3\n-1 0\n\n4 2 0").source.lines) == [2, 3, 6]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 1 0\n1 2\n3", 2, "may be cut off"),
        ("1 1\nh 2 0", 2, "clause from line 1 does not end"),
        ("1.5 1 0", 1, "decimal weight '1.5'"),
        ("3.00000000000000000001 1 0", 1, "decimal weight"),
        ("1 1.0 0", 1, "expected a literal"),
        ("1e3 1 0", 1, "decimal weight"),
        ("p wcnf 1 1\n-2 1 0", 2, "negative weight -2"),
        ("1 2 0\n-1 2 0", 2, "add its 'p cnf' line"),
        ("1 x 0", 1, "expected a literal, found 'x'"),
        ("1 1_0 0", 1, "expected a literal"),
        ("1 \u0663 0", 1, "expected a literal"),
        ("1 \x1b[2J 0", 1, r"'\x1b[2J'"),
        ("p cnf 1 1\nh 1 0", 2, "found 'h'"),
        ("p cnf 1", 1, "expected 'p cnf"),
        ("p cnf -1 1", 1, "negative number"),
        ("1 1 0\np wcnf 1 1", 2, "before the clauses"),
        ("p cnf 1 1\np cnf 1 1", 2, "come once"),
        ("1 1 0\n%\n1 2 0", 3, "more after"),
        (f"{2**63} 1 0", 1, "limit of 2^63 - 1"),
        ("1 100000001 0", 1, "limit of 100,000,000"),
        ("1 -100000001 2 0", 1, "limit of 100,000,000"),
        ("p cnf 100000001 0", 1, "limit of 100,000,000"),
        ("1 " + "9" * 5000 + " 0", 1, "limit of 40 digits"),
    ],
)
def test_errors_give_file_line_and_cause(text, line, cause):
    with pytest.raises(InputError) as caught:
        parse_wcnf(text, "f.wcnf")
    assert str(caught.value).startswith(f"f.wcnf, line {line}: ")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        ("f", "p cnf 1 2\n1 0", "line 1: the header says 2 clauses, not 1"),
        ("f", "p cnf 1 1\n2 0", "line 1: the header says 1 variables, not 2"),
        ("f", "p wcnf 1 2 1\n1 1 0\n61 -1 0", "line 3: a weight is above top (1)"),
        ("f", "1 2 0\n3 0", "line 2: this clause is empty"),
        ("f", "1 2 0\n%\n0", "add its 'p cnf' line"),
        ("f", "h 1 0\n0\n5 -1 0", "line 2: this 0 is read as the weight"),
        ("f.cnf.gz", "1 2 0", "add its 'p cnf' line"),
        ("f", f"{2**63 - 1} 1 0\n" * 3, "sum to 2^64 - 1 or more"),
    ],
)
def test_ambiguous_files_get_a_warning(name, text, warning):
    [given_warning] = parse_wcnf(text, name).warnings
    assert warning in given_warning


@given(formulas((0, 1, 7, 2**63 - 1, HARD)))
def test_the_new_and_old_forms_read_back(instance):
    assert parse_wcnf(format_wcnf(instance)) == instance == parse_wcnf(format_wcnf(instance, "old"))


@given(formulas())
def test_the_cnf_form_reads_back(instance):
    assert parse_wcnf(format_wcnf(instance, "cnf")) == instance


def test_the_cnf_form_refuses_weights(tmp_path):
    with pytest.raises(ValueError, match="cannot hold"):
        write_wcnf(CLEAN, tmp_path / "f", "cnf")
    write_wcnf(CLEAN, tmp_path / "f")
    assert read_wcnf(tmp_path / "f") == CLEAN


@pytest.mark.parametrize("clause", [([0], 1), ([1.0], 1), ([10**12], 1), ([1], -1), ([1], 1.5)])
def test_formulas_built_in_python_are_validated(clause):
    with pytest.raises(ValueError, match="is not"):
        Formula.of([clause])
