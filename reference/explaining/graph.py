"""A result's search tree as Graphviz.

A box is a run of steps up to a branch or a leaf. Large subtrees are opened first, and what does
not fit is folded into one box for each subtree.
"""

import heapq
from collections import Counter
from dataclasses import dataclass, field

from reference.explaining.walk import Visit, walk
from verifier.certificate import Part, child_count
from verifier.errors import shortened
from verifier.judge.claims import summary
from verifier.result import Result

_MOST_LABELS = 4
_WIDTH = 34


@dataclass
class _Node:
    assumption: str
    labels: Counter[str] = field(default_factory=Counter)
    last: Visit | None = None
    children: list[int] = field(default_factory=list)
    leaves: int = 1


def as_graphviz(result: Result, limit: int) -> str:
    """The tree, in at most `limit` boxes."""
    nodes = _tree(result)
    lines = [
        "digraph search {",
        f"  graph [label={_text(summary(result))}, labelloc=t, fontname=Helvetica, rankdir=LR];",
        '  node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=10];',
        "  edge [fontname=Helvetica, fontsize=10];",
    ]
    frontier, boxes = [(-nodes[0].leaves, 0)], 1
    while frontier:
        _, index = heapq.heappop(frontier)
        node = nodes[index]
        folded = bool(node.children) and boxes + len(node.children) > limit
        colour = "gray90" if folded else "lightblue" if node.children else "palegreen"
        lines.append(f"  n{index} [label={_text(*_caption(node, folded))}, fillcolor={colour}];")
        for child in () if folded else node.children:
            boxes += 1
            heapq.heappush(frontier, (-nodes[child].leaves, child))
            assumption = _text(shortened(nodes[child].assumption, _WIDTH))
            lines.append(f"  n{index} -> n{child} [label={assumption}];")
    return "\n".join([*lines, "}"])


def _tree(result: Result) -> list[_Node]:
    """The nodes in preorder. The proof of a part's cost counts as one step."""
    nodes = [_Node("")]
    path = [nodes[0]]
    for visit in walk(result, described=0):
        if visit.aside:
            continue
        if visit.branch is not None:
            del path[visit.depth :]
            path[-1].children.append(len(nodes))
            nodes.append(_Node(visit.branch))
            path.append(nodes[-1])
        if child_count(visit.step) == 1 or isinstance(visit.step, Part):
            path[-1].labels[visit.label] += 1
        else:
            path[-1].last = visit
    for node in reversed(nodes):
        node.leaves = sum(nodes[child].leaves for child in node.children) or 1
    return nodes


def _caption(node: _Node, folded: bool) -> list[str]:
    if folded:
        return [f"a subtree of {node.leaves:,} leaves"]
    common = node.labels.most_common()
    lines = [f"{shortened(label, _WIDTH)} \u00d7{n:,}" for label, n in common[:_MOST_LABELS]]
    if len(common) > _MOST_LABELS:
        lines.append(f"and {sum(n for _, n in common[_MOST_LABELS:]):,} other steps")
    if node.last is None:
        return ["no certificate"]
    ending = "branch" if node.children else "leaf"
    return [*lines, f"{ending}: {shortened(node.last.label, _WIDTH)}", f"paid: {node.last.paid}"]


def _text(*lines: str) -> str:
    """A quoted string that Graphviz shows as it stands: no escape or entity in it is live."""
    escaped = (s.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for s in lines)
    return '"' + "\\n".join(escaped) + '"'
