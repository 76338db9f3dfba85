"""The contexts that cases are counted in. The learner writes these keys and transfer reads them.

A key's first letter names its table: concepts, expectations, constructions (x), totals, words,
kinds, predicates, links, forms, valencies, order, subjects, habits and n-grams. A chain backs off
from its last key to its first, and gives the prior chance of each option. Clues then raise or lower
those chances.
"""

import re
from collections.abc import Iterable, Sequence

from shalt.structures.dependency import CORE_ROLES, Vertex, read_link

UNSAID = "PRON:"
"""The expression of a word that the translation leaves out."""
PLAIN = "-"
"""The option of a form with no features."""
KEPT, SWAPPED = "kept", "swapped"
TOO_MANY = "wb", "lr"
"""The clues that overlap so much that they mislead unless their weights are fitted."""


# What the contexts that explanations quote are about.
_ABOUT = {
    "wf": "in this form", "wv": "with these arguments", "ws": "in texts like", "wh": "under",
    "wk": "linked as", "wd": "with", "wr": "with a slot", "wg": "under a word in the form",
    "l": "links like", "lt": "arcs like",
    "la": "the arc", "wb": "in a sentence with",
}  # fmt: skip


def described(key: str) -> str:
    """A context in words, for explanations."""
    table, _, context = key.partition(" ")
    if table[0] == "w":
        # The word itself comes first, and the reader knows it.
        context = re.sub(r"^\S+(?: [a-z]+)*? (?=[A-Z]|\S+$)", "", context)
    return _ABOUT[table] if table in ("wf", "wv") else f"{_ABOUT[table]} {context}"


def concept(pattern: str) -> str:
    return "c " + pattern


def expected(word: str) -> str:
    """The chances that Shalt gave a word's concepts, summed over the user's cases of it."""
    return "e " + word


def construction(pattern: str) -> str:
    return "x " + pattern


def total(words: str) -> str:
    """How often some target words expressed any concept."""
    return "t " + words


def subject(word: str) -> str:
    """How often a word occurs in the texts on each subject."""
    return "s " + word


def habit(parameter: str) -> str:
    """How often the user's translations keep to each value of a discourse parameter."""
    return "h " + parameter


def name(text: str, is_titled: bool) -> str:
    """Whether the user keeps a word so capitalised, in running text or where any word may be."""
    return f"cn {text} {is_titled:d}"


def word_clues(node: Vertex) -> list[str]:
    word, head, (stop, topic, company) = node.word, node.head, node.setting
    clues = [f"wf {word} {node.link} {node.form}", f"wv {word} {node.kind} {frame(node)} {stop}"]
    if topic:
        clues.append(f"ws {word} {topic}")
    if head is not None:
        clues.append(f"wh {word} {node.role} {head.word}")
        clues.append(f"wk {word} {node.relation} {head.kind}")
        if node.link == "MODIFIER":
            clues.append(f"wg {word} {head.form}")
    for dependent in node.dependents:
        link = read_link(dependent.link)
        clues.append(f"wd {word} {link.role} {dependent.word}")
        if link.marker:
            clues.append(f"wr {word} {link.relation}")
    return clues + [f"wb {word} {other}" for other in company if other != word]


def construction_clues(key: str, nodes: Sequence[Vertex], classes: Sequence[str]) -> list[str]:
    """`key` is its source side, and `classes` what fills its variables and other slots."""
    root, (stop, topic, _) = nodes[0], nodes[0].setting
    clues = [f"xl {key} {root.link}", f"xf {key} {root.form}", f"xs {key} {stop} {topic}"]
    clues.append(f"xv {key} {' '.join(map(outline, nodes))}")
    if root.head is not None:
        clues.append(f"xh {key} {root.head.word}")
    return clues + [f"xc {key} {each}" for each in classes]


def root_kind(node: Vertex) -> list[str]:
    """Which kind of word heads the translation of a unit."""
    return [f"k {node.kind} {node.link}", f"k {node.kind} {node.link} {node.form} {frame(node)}"]


def predicate(node: Vertex, category: str) -> str:
    """Whether a word of this category is a predicate when it translates the node."""
    return f"p {node.kind} {node.role} {frame(node)} {category}"


def frame(node: Vertex) -> str:
    """Which of subject and object the node has, and whether it is passive."""
    subjects = objects = ""
    for dependent in node.dependents:
        if dependent.link.startswith("SUBJECT"):
            subjects += "S"
        elif dependent.link.startswith("DOBJECT"):
            objects += "D"
    return objects + subjects + "p" * ("passive" in node.form)


def outline(node: Vertex) -> str:
    """Two letters for each role among its dependents."""
    if len(node.dependents) < 2:
        return node.dependents[0].link[:5:4] if node.dependents else ""
    return "".join(sorted({dependent.link[:5:4] for dependent in node.dependents}))


def link_chain(node: Vertex, head: Vertex, head_kind: str) -> tuple[str, ...]:
    """`head_kind` is that of the target head. The options are a kind of filler and a link."""
    kind = node.kind
    return f"l {node.relation} {kind} {head_kind}", f"l {node.link} {kind} {head.kind} {head_kind}"


def bridged(kind: str, link: str, word: str, form: str, inner: str) -> str:
    """The option of a link that is said by a word of its own, from which the filler hangs."""
    return f"{kind} {link}|{word}|{form}|{inner}"


def link_clues(node: Vertex, head: Vertex, head_kind: str) -> list[str]:
    arc, (stop, topic, _) = f"{node.relation} {head_kind}", node.setting
    sisters = [each for each in head.dependents if each is not node]
    opens = not sisters or node.at < sisters[0].at
    return [
        f"ld {arc} {node.word}",
        f"lh {arc} {head.word}",
        f"lf {arc} {head.form} {head.role} {frame(head)}",
        f"lg {arc} {node.kind} {node.form} {outline(node)}",
        f"lo {arc} {side(node)} {outline(head)}",
        f"ls {arc} {stop} {topic}",
        f"lb {arc} {head.word} {node.word}",
        f"lp {arc} {head.link} {opens} {size(node)}",
        *[f"lr {arc} {each.link} {each.at < node.at}" for each in sisters],
        *[f"le {arc} {each.word}" for each in node.dependents if each.link[0] == "M"],
    ]


def link_word_clues(node: Vertex, head_word: str) -> list[str]:
    """The arc cases proper: relation, target head and dependent."""
    arc = f"{node.relation} {head_word}"
    return ["lt " + arc, f"la {arc} {node.word}"]


def usual_form(kind: str, shape: str) -> str:
    return f"f {kind} {shape}"


def form_chain(node: Vertex, form: str, kind: str, shape: str) -> tuple[str, ...]:
    """`form` is the source's, less what rides along unchanged."""
    link = node.link if node.head is None else f"{node.role} {node.setting.stop}"
    return f"f {kind} {shape} {form}", f"f {kind} {shape} {form} {node.kind} {link}"


def form_clues(node: Vertex, form: str, kind: str, shape: str) -> list[str]:
    where, head, (stop, topic, _) = f"{kind} {shape} {form}", node.head, node.setting
    clues = [f"fo {where} {outline(node)}", f"fs {where} {stop} {topic}"]
    if head is not None:
        clues.append(f"fh {where} {node.relation} {head.word}")
        clues.append(f"fl {where} {node.link} {head.kind} {head.form}")
        if node.link.startswith("COORD"):
            clues.append(f"fc {where} {head.link} {outline(head)}")
    for dependent in node.dependents:
        if dependent.link.startswith(("MODIFIER", "APPOSITION", "SUBJECT")):
            clues.append(f"fd {where} {dependent.word}")
        if not dependent.link.startswith(("COMPOUND", "MODIFIER")):
            clues.append(f"fr {where} {dependent.link} {dependent.form}")
    return clues


def form_word_clues(node: Vertex, form: str, word: str, shape: str) -> list[str]:
    clues = [f"ft {word} {shape} {form}", f"fu {word} {node.setting.stop}"]
    clues.append(f"fv {word} {node.relation} {outline(node)}")
    if node.head is not None:
        clues.append(f"fa {word} {form} {node.role} {node.head.word}")
    return clues


def core_roles(links: Iterable[str]) -> str:
    return "".join(sorted({link[0] for link in links if link.startswith(CORE_ROLES)}))


def valency(roles: str, form: str) -> str:
    """An option: the core roles among a target verb's links, and whether it is passive."""
    return roles + "p" * ("passive" in form) or PLAIN


def transitivity(word: str) -> str:
    """How often a source verb has an object."""
    return "v " + word


def valency_chain(node: Vertex) -> tuple[str, ...]:
    arguments = _arguments(node)
    return f"v {arguments}", f"v {arguments} {node.kind} {node.role} {node.features.get('AGENT')}"


def valency_clues(node: Vertex, word: str) -> list[str]:
    arguments = _arguments(node)
    return [f"vt {arguments} {word}", f"vh {arguments} {node.word}", f"vf {arguments} {node.form}"]


def _arguments(node: Vertex) -> str:
    """As `frame`, but a pronoun, which may go unsaid, has a small letter."""
    core = [each for each in node.dependents if each.link.startswith(CORE_ROLES)]
    roles = [each.link[0].lower() if each.word[0] == "P" else each.link[0] for each in core]
    return "".join(sorted(roles)) + ("p" if "passive" in node.form else "")


def order_chain(first: str, second: str, sides: str) -> tuple[str, ...]:
    """Two target links in their source order, and the sides of their source head they were on."""
    roles = f"{read_link(first).role} {read_link(second).role}"
    return f"o {roles} {sides}", f"o {first} {second} {sides}"


def order_clues(first: str, second: str, one: Vertex, other: Vertex) -> list[str]:
    """Two target links, with the sisters that they say."""
    roles = f"{read_link(first).role} {read_link(second).role}"
    sides, sizes, links = side(one) + side(other), size(one) + size(other), f"{first} {second}"
    return [
        f"oz {roles} {sides} {sizes}",
        f"oy {links} {sides} {sizes}",
        f"os {roles} {one.link} {one.kind} {other.link} {other.kind}",
        f"oa {links} {one.word}",
        f"ob {links} {other.word}",
        f"oh {links} {one.head and one.head.word}",
    ]


def side(node: Vertex) -> str:
    """The side of its head on which a node stands. A word inside a concept has the side x."""
    return "<" if node.head is not None and node.at < node.head.at else ">"


def size(node: Vertex) -> str:
    """Whether its phrase is one word, a few, or more."""
    if not (dependents := node.dependents):
        return "s"
    return "m" if len(dependents) + sum([len(each.dependents) for each in dependents]) < 3 else "l"


def ngram(*history: str) -> str:
    return "n " + "|".join(history)
