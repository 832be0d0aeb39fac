"""The worst formulas that searches have found. `python -m proofs audit --deep -v` prints worse."""

from proofs.audit.witnesses import (
    bliznets_golovnev,
    bliznets_golovnev_n3,
    bounded_occurrence,
    set_cover,
    set_cover_in_m,
    xiao,
    xiao_printed,
    xiao_unmeasured,
)

# By subject, then by case.
WITNESSES = {
    "bliznets-golovnev-n3": bliznets_golovnev_n3.WITNESSES,
    "bliznets-golovnev": bliznets_golovnev.WITNESSES,
    "set-cover": set_cover.WITNESSES,
    "xiao-printed": xiao_printed.WITNESSES,
    "xiao": xiao.WITNESSES,
    "xiao-unmeasured": xiao_unmeasured.WITNESSES,
    "set-cover-in-m": set_cover_in_m.WITNESSES,
    "bounded-occurrence": bounded_occurrence.WITNESSES,
}
