"""The contexts that cases are counted in. The learner writes these keys and transfer reads them.

A key's first letter names its table: concepts, totals, words, kinds, predicates, links, forms,
order and n-grams. A chain backs off from its last key to its first. A clue is a key with the
power to which its evidence is raised; clues overlap, so the powers are below one.
"""

from shalt.structures.dependency import CORE_ROLES, ROOT, Node, read_link

Clues = list[tuple[str, float]]

UNSAID = "PRON:"
"""The expression of a word that the translation leaves out."""
PLAIN = "-"
"""The option of a form with no features."""


def concept(pattern: str) -> str:
    return "c " + pattern


def total(words: str) -> str:
    """How often some target words expressed any concept."""
    return "t " + words


def word_clues(node: Node) -> Clues:
    word, head = node.word, node.head
    clues = [(f"wf {word} {node.link} {node.form}", 0.45)]
    if head is not None:
        clues.append((f"wh {word} {node.role} {head.word}", 0.65))
    power = 0.65 if len(node.dependents) < 3 else 0.45
    for dependent in node.dependents:
        clues.append((f"wd {word} {dependent.role} {dependent.word}", power))
        if read_link(dependent.link).marker or dependent.role in CORE_ROLES:
            clues.append((f"wr {word} {dependent.relation}", 0.25))
    return clues


def root_kind(node: Node) -> list[str]:
    """Which kind of word heads the translation of a unit."""
    return [f"k {node.kind} {node.link}", f"k {node.kind} {node.link} {node.form} {frame(node)}"]


def predicate(node: Node, category: str) -> str:
    """Whether a word of this category is a predicate when it translates the node."""
    return f"p {node.kind} {node.role} {frame(node)} {category}"


def frame(node: Node) -> str:
    """Which of subject and object the node has, and whether it is passive."""
    roles = [dependent.role[0] for dependent in node.dependents if dependent.role in CORE_ROLES]
    return "".join(sorted(roles)) + ("p" if "passive" in node.form else "")


def link_chain(node: Node, head: Node, head_kind: str) -> list[str]:
    """`head_kind` is that of the target head. The options are a link and a kind of filler."""
    return [
        f"l {node.relation} {node.kind} {head_kind}",
        f"l {node.link} {node.kind} {head.kind} {head_kind}",
    ]


def link_clues(node: Node, head: Node, head_kind: str) -> Clues:
    arc = f"{node.relation} {head_kind}"
    return [
        (f"ld {arc} {node.word}", 0.55),
        (f"lh {arc} {head.word}", 0.25),
        (f"lf {arc} {head.form} {head.role} {frame(head)}", 0.5),
        (f"lg {arc} {node.kind} {node.form} {outline(node)}", 0.5),
    ]


def link_word_clues(node: Node, head_word: str) -> Clues:
    """The arc cases proper: target head, relation and dependent."""
    return [
        (f"lt {node.relation} {head_word}", 0.55),
        (f"la {node.relation} {head_word} {node.word}", 0.5),
    ]


def outline(node: Node) -> str:
    """The initials of the roles of its dependents."""
    return "".join(sorted({dependent.link[:4:3] for dependent in node.dependents}))


def form_chain(node: Node, form: str, kind: str, shape: str) -> list[str]:
    """`form` is the source's, less what rides along unchanged."""
    link = node.link if node.head is None else node.role
    return [f"f {kind} {shape} {form}", f"f {kind} {shape} {form} {node.kind} {link}"]


def usual_form(kind: str, shape: str) -> str:
    return f"f {kind} {shape}"


def form_clues(node: Node, form: str, kind: str, shape: str) -> Clues:
    where = f"{kind} {shape} {form}"
    clues = [(f"fo {where} {outline(node)} {setting(node)}", 0.6)]
    if node.head is not None:
        clues.append((f"fh {where} {node.relation} {node.head.word}", 0.4))
        clues.append((f"fl {where} {node.link}", 0.4))
    clues += [
        (f"fd {where} {dependent.word}", 0.6)
        for dependent in node.dependents
        if dependent.role in ("MODIFIER", "APPOSITION")
    ]
    return clues


def form_word_clues(node: Node, form: str, word: str, shape: str) -> Clues:
    clues = [(f"ft {word} {shape} {form}", 0.6)]
    if node.head is not None:
        clues.append((f"fa {word} {form} {node.role} {node.head.word}", 0.35))
    return clues


def setting(node: Node) -> str:
    """The link of the unit's root, which tells a sentence from a label."""
    while node.head is not None:
        node = node.head
    return node.link if node.link.startswith(ROOT) else ROOT


def order_chain(first: str, second: str, sides: str) -> list[str]:
    """Two target links in their source order, and the sides of their source head they were on."""
    roles = f"{read_link(first).role} {read_link(second).role}"
    return [f"o {roles} {sides}", f"o {first} {second} {sides}"]


def side(node: Node) -> str:
    """The side of its head on which a node stands. A word inside a concept has the side x."""
    return "<" if node.head is not None and node.at < node.head.at else ">"


def ngram(*history: str) -> str:
    return "n " + "|".join(history)
