"""Every branching number and constant that the five papers derive.

A bound that a paper only quotes is here if one of the five gives what it comes from.
"""

from fractions import Fraction

from proofs.framework import Kind, Row, at_most, demand
from proofs.numbers.printed import (
    Fact,
    Numbers,
    Printed,
    Real,
    better,
    binary_logarithm,
    logarithm_bounds,
    power,
    tau,
)
from reference.engine.declaration import Paper


def _theorem_9(c2: str) -> Real:
    """The c with 1 / ln c = 1 / ln c1 + 1 / ln c2, for c1 = 2^1.5."""
    ln_c1 = [Fraction(3, 2) * bound for bound in logarithm_bounds(2)]
    low, high = (1 / (1 / a + 1 / b) for a, b in zip(ln_c1, logarithm_bounds(c2), strict=True))

    def is_at_most(bound: Fraction) -> bool:
        below, above = logarithm_bounds(bound)
        demand(high <= below or above < low, "the logarithms are too close to call")
        return high <= below

    return is_at_most


def above_matching() -> list[Printed | Fact]:
    # phi = tau(1, 2), and log2(phi) lies between 1/2 and 3/4 if phi^4 lies between 4 and 8.
    low, high = Fraction("1.618"), Fraction("1.619")
    brackets_phi = at_most((1, 2), high) and not at_most((1, 2), low)
    return [
        Printed("Abstract", "2^1.5", power(2, "1.5"), "2.83"),
        Fact("Theorem 8", "√2 < φ, so 1 - 2 log φ < 0", brackets_phi and low**2 > 2),
        Fact("Theorem 8", "3 - 4 log φ > 0", brackets_phi and high**4 < 8),
        Printed("Theorem 10", "c for c1 = 2^1.5 and c2 = 1.1749", _theorem_9("1.1749"), "1.14976"),
        Fact("Theorem 10", "so its 1.14977 is a bound", _theorem_9("1.1749")(Fraction("1.14977"))),
        Printed("Theorem 10", "c for c1 = 2^1.5 and c2 = 1.3803", _theorem_9("1.3803"), "1.27895"),
        tau("After Theorem 10", (11, 3, 3), "1.2872"),
        tau("After Theorem 10", (1, 5), "1.3248"),
        tau("Introduction", (1, 5), "1.325"),
    ]


def bliznets_golovnev() -> list[Printed | Fact]:
    rounded_up = [("1.28759", "1.29"), ("0.595723", "0.6"), ("0.866888", "0.9")]
    return [
        tau("Abstract", (5, 10, 1), "1.358"),
        tau("Earlier bounds", (1, 2), "1.618", rounded_down=True),
        tau("Earlier bounds", (1, 4), "1.3803"),
        tau("Introduction", (2, 4), "1.273"),
        better("Lemma 3", (2, 4), (1, 5)),
        better("Lemma 3", (3, 3), (2, 4)),
        tau("Section 3", (1, 5), "1.3247", rounded_down=True),
        better("Lemma 4", (2, 2), (1, 3)),
        tau("Theorem 1", (2, 4), "1.2721"),
        better("Theorem 2", (2, 4), (1, 6)),
        Fact(
            "Theorem 3",
            "1.29, 0.6 and 0.9 are above 1.28759, 0.595723 and 0.866888",
            all(Fraction(exact) < Fraction(above) for exact, above in rounded_up),
        ),
        tau("Theorem 5", (5, 10, 1), "1.3579"),
        tau("Step 3", (1, 5), "1.3248"),
        tau("Step 5", (1, 6), "1.2852"),
        tau("Steps 7 and 18", (3, 2), "1.3248"),
        tau("Step 12", (3, 8, 3, 8), "1.3480"),
        better("Step 12", (5, 5, 5, 5), (3, 8, 3, 8)),
        better("Step 12, as repaired", (4, 6, 4, 6), (3, 8, 3, 8)),
        tau("Step 12, as misprinted", (4, 5, 4, 5), "1.3645"),
        Printed("Step 16", "1.29^(0.6 (1.5 - 1) + 0.9)", power("1.29", "1.2"), "1.3574"),
    ]


def xiao() -> list[Printed | Fact]:
    step_6_4 = (18, 18, 11, 11, 11, 11, 4, 4)
    return [
        tau("Introduction", (3, 2), "1.3248"),
        tau("Introduction", (14, 14, 12, 12, 7, 7, 5, 5), "1.2989"),
        tau("Table 2", (1, 4), "1.3803"),
        tau("Steps 1, 5.3 and 6.2", (6, 1), "1.2852"),
        better("Step 1", (5, 2), (6, 1)),
        tau("Step 2", (3, 3), "1.2600"),
        tau("Step 3", (8, 1), "1.2321"),
        tau("Step 4", (5, 2), "1.2366"),
        tau("Steps 5.1 and 6.1", (4, 2), "1.2721"),
        better("Steps 1 and 5.3", (4, 2), (6, 1)),
        tau("Steps 5.2 and 6.3", (11, 3, 3), "1.2872"),
        better("Steps 5.2 and 6.3", (4, 11, 3, 10), (11, 3, 3)),
        tau("Step 5.4 and Theorem 1", (6, 6, 5, 5), "1.2886"),
        better("Step 5.4, Case 1", (3, 3, 11), (6, 6, 5, 5)),
        better("Step 5.4, Case 1", (3, 5, 6), (6, 6, 5, 5)),
        better("Step 5.4, Case 1", (3, 4, 7), (6, 6, 5, 5)),
        better("Step 5.4, Case 2", (6, 6, 4, 7), (6, 6, 5, 5)),
        better("Step 5.4, Case 2", (4, 14, 2), (6, 6, 5, 5)),
        tau("Step 5.5", (11, 10, 4, 3), "1.2801"),
        tau("Before Step 6.3", (11, 11, 3, 3), "1.3", rounded_down=True),
        better("Step 6.3", (3, 18, 11, 11, 4), (11, 3, 3)),
        tau("Step 6.4", step_6_4, "1.2870"),
        better("Step 6.4", (11, 11, 4, 18, 11, 11, 4), step_6_4),
        Printed("Lemma 5", "1.29^0.9", power("1.29", "0.9"), "1.2576"),
        Fact(
            "Section 5",
            "its 1.2876, in place of Lemma 5's 1.2576, is still a bound",
            power("1.29", "0.9")(Fraction("1.2876")),
        ),
    ]


def dantsin_wolpert() -> list[Printed | Fact]:
    return [
        tau("Introduction", (1, 5), "1.3247", rounded_down=True),
        Fact("Introduction", "1.3247^m < 2^n needs m/n < 3", Fraction("1.3247") ** 3 > 2),
        *(
            Fact("Condition (6)", f"at density {c} it first holds at d = {d}", _least_d(c) == d)
            for c, d in [(1, 10), (2, 22), (4, 51)]
        ),
    ]


def _least_d(density: int) -> int:
    """d >= 2(c log2(ed/2) + 1) says that 2^(d - 2) >= (ed/2)^(2c)."""
    below, above = Fraction("2.71828"), Fraction("2.71829")
    demand(logarithm_bounds(below)[1] < 1 < logarithm_bounds(above)[0], "e is not between these")

    def first(e: Fraction) -> int:
        return next(d for d in range(4, 1000) if 2 ** (d - 2) >= (e * d / 2) ** (2 * density))

    demand(first(below) == first(above), "e is too coarse here")
    return first(above)


def sakai() -> list[Printed | Fact]:
    third = Fraction("2.3728639") / 3
    # With r^2 for n'/n all is rational. The bracket is cl, or c, and each side is a monomial.
    samples = [Fraction(1, t) for t in range(1, 9)]
    half, between, log_3 = Fraction(1, 2), Fraction("0.791"), binary_logarithm("3")
    return [
        Printed("Table 1", "log2 1.3579", binary_logarithm("1.3579"), "0.4414"),
        Printed("Table 1", "log2 1.1057", binary_logarithm("1.1057"), "0.1450"),
        Printed("Table 1", "log2 1.3247", binary_logarithm("1.3247"), "0.4057"),
        Printed("Table 1", "2.3728639 / 3", lambda bound: third <= bound, "0.7909", True),
        Fact("Lemma 5", "2^(ω/3) < 3^(1/2)", third < between and not log_3(2 * between)),
        Fact(
            "Lemma 10",
            "n' = n / (8cl) takes Lemma 7's bound to n'/2",
            all(4 * (1 / (8 * r**2)) * r**4 == half * r**2 for r in samples),
        ),
        Fact(
            "Lemma 12",
            "n' = n / (16cl)^(2/3) takes Lemma 7's bound to n'/2",
            all(8 * (1 / (16 * r**3)) * r**5 == half * r**2 for r in samples),
        ),
        Fact(
            "Theorem 13",
            "n' = n / √(6c) takes Lemma 8's bound to n'/2",
            all(3 * (1 / (6 * r**4)) * r**6 == half * r**2 for r in samples),
        ),
    ]


ROWS = [
    Row(f"numbers-{listed.__name__.replace('_', '-')}", Kind.NUMBERS, [Numbers(listed)], paper)
    for paper, listed in [
        (Paper.ABOVE_MATCHING, above_matching),
        (Paper.BLIZNETS_GOLOVNEV, bliznets_golovnev),
        (Paper.XIAO, xiao),
        (Paper.DANTSIN_WOLPERT, dantsin_wolpert),
        (Paper.SAKAI, sakai),
    ]
]
