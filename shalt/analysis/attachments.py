"""Packs the ambiguity of a DS: the heads that each phrase could have besides the parser's."""

from shalt.analysis.tables import any_line
from shalt.structures.dependency import CORE_ROLES, Node

MAX_HEADS = 4
_MOVABLE = (*CORE_ROLES, "COMPOUND", "RELATIVE", "PPADJUNCT", "CLAUSE", "COORD")


def possible_heads(root: Node) -> dict[Node, list[Node]]:
    """For each ambiguous node, its possible heads, nearest first.

    A phrase can only depend on the word next to it, on the side of its head, or on a word that
    this one depends on. Any other arc would cross.
    """
    nodes = list(root.walk())
    if len(nodes) < 3:
        return {}
    in_order = sorted(nodes, key=lambda node: node.at)
    edges = {node: (place, place) for place, node in enumerate(in_order)}
    for node in reversed(nodes):
        if node.head is not None:
            (first, last), (start, end) = edges[node.head], edges[node]
            edges[node.head] = min(first, start), max(last, end)
    head_final = all(node.to <= root.at or node is root for node in nodes)
    found = {}
    for node in nodes:
        if node.head is None or not _is_movable(node, node.head):
            continue
        rightwards = node.head.at > node.at
        place = edges[node][1] + 1 if rightwards else edges[node][0] - 1
        candidate = in_order[place] if 0 <= place < len(nodes) else None
        heads = []
        while candidate is not None and (candidate.at > node.at) == rightwards:
            if candidate is node.head or _can_take(candidate, node, rightwards, head_final):
                heads.append(candidate)
            candidate = candidate.head
        if len(heads) > 1 and node.head in heads[:MAX_HEADS]:
            found[node] = heads[:MAX_HEADS]
    return found


def _is_movable(node: Node, head: Node) -> bool:
    if node.role not in _MOVABLE:
        return False
    above = head.head.word if head.head else ""
    return not any_line("settled-links").match(f"{node.link} {node.word} < {head.word} < {above}")


def crosses(node: Node, head: Node, other: Node, other_head: Node) -> bool:
    start, end = sorted((node.at, head.at))
    first, last = sorted((other.at, other_head.at))
    return start < first < end < last or first < start < last < end


def _can_take(head: Node, node: Node, rightwards: bool, head_final: bool) -> bool:
    """Whether the head is of a kind that the node's link can hang from."""
    parsed, role = node.head, node.role
    assert parsed is not None
    if head.role == "MODIFIER" or (
        head.role in ("COMPOUND", "APPOSITION") and role not in ("COMPOUND", "COORD")
    ):
        return False
    if role == "COMPOUND":
        return head.category == "N" and _same_compound(head, parsed)
    if role == "PPADJUNCT" and not rightwards:
        return head.category in ("N", "V", "ADJ")
    # Where verbs come last, an argument may belong to any that follows it.
    if role in CORE_ROLES and not head_final:
        return False
    return _is_predicate(head) == _is_predicate(parsed) and head.category not in ("ADV", "DET")


def _same_compound(one: Node, other: Node) -> bool:
    low, high = sorted((one, other), key=lambda node: node.at)
    while low is not high and low.role == "COMPOUND" and low.head is not None:
        low = low.head
    return low is high


def _is_predicate(node: Node) -> bool:
    return node.category == "V" or "PRED" in node.form
