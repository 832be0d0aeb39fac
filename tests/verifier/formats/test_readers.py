from hypothesis import given, settings
from hypothesis import strategies as st

from tests.verifier.formats.readers import read_as_everything

SAMPLES = [
    b"c x\np wcnf 3 3 9\n9 1 2 0\n3 -1 0\n5 -2 3 0\n%\n0\n",
    b"h 1 2 0\n3 -1 0\n",
    b"p cnf 2 2\n1 2 0\n-1 0\n",
    b"o 1\ns OPTIMUM FOUND\nv 1 -2 0\n",
    b'{"format": "maxsat-result/1", "instance": "1 1 0\\n1 -1 0", "status": "optimum", "cost": 1,'
    b' "assignment": "0", "certificate": {"steps": [{"step": "assign", "literals": [1]},'
    b' {"step": "paid"}]}}',
]
PIECES = [b"0", b"-", b"1", b"h", b"p", b"c", b" ", b"\n", b"\r", b'"', b"[", b"{", b"9" * 30, b"."]


def test_the_samples_are_read():
    assert all(read_as_everything(sample) >= 1 for sample in SAMPLES)


@settings(max_examples=1500)
@given(
    st.sampled_from(SAMPLES),
    st.lists(
        st.tuples(st.integers(0, 200), st.integers(0, 3), st.sampled_from(PIECES) | st.binary()),
        max_size=3,
    ),
)
def test_edited_files_are_read_or_refused(data, edits):
    for start, length, piece in edits:
        start %= len(data) + 1
        data = data[:start] + piece + data[start + length :]
    assert read_as_everything(data) <= 3
