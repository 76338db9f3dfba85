"""A parse as the forest that the analysis grammar rewrites. See docs/english.md."""

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.inflection import inflect, lemma
from shalt.languages.en.letters import is_compared, letter, verb_form
from shalt.languages.en.parser import Reading
from shalt.languages.en.tables import categories, word_groups
from shalt.languages.en.tokens import Token
from shalt.structures.tree import Tree

OPEN_CATEGORIES = {"N": "N", "V": "V", "J": "ADJ", "R": "ADV"}
_SIGNS = {NAME_MASK: "LIT", NUMBER_MASK: "NUM", ",": "PUNCT"}
_BY_LABEL = {"mark": "MARK", "prt": "PRT", "prep": "P", "agent": "P"}
_BY_TAG = {
    **dict.fromkeys(["NN", "NNS", "NNP", "NNPS"], "N"),
    **dict.fromkeys(["VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD"], "V"),
    **dict.fromkeys(["JJ", "JJR", "JJS"], "ADJ"),
    **dict.fromkeys(["RB", "RBR", "RBS", "WRB", "RP"], "ADV"),
    **dict.fromkeys(["PRP", "PRP$", "WP", "WP$", "DT", "PDT", "WDT"], "PRON"),
    **{"IN": "P", "TO": "P", "CC": "CC", "CD": "NUM", "EX": "EXPL", "POS": "CASE"},
}
_IN_LISTS = {",": (",", "punct"), "C": ("CC", "cc")}
_VERB_TAGS = {"base": "VB", "s": "VBZ", "ed": "VBN", "ing": "VBG"}
_DEGREE_FORMS = {"R": "comparative", "S": "superlative"}


def build(tokens: list[Token], parse: list[Reading]) -> list[Tree]:
    """The dependency trees, less the added words, whose dependents become roots."""
    nodes = {
        index: _node(token, parse[index])
        for index, token in enumerate(tokens)
        if token.start >= 0 or token.expected == "kept"
    }
    forest = []
    for index, tree in nodes.items():
        head = parse[index].head
        for noun in tokens[index].pile:
            tree.children.append(_node(noun, Reading("NN", "compound", index)))
            tree.children[-1].properties["LEFT"] = "T"
        if name := tokens[index].name:
            label = "dobj" if tree.category == "V" else "appos"
            tree.children.append(_with_items(_node(name, Reading("", label, index)), name))
        _with_items(tree, tokens[index])
        if tokens[index].start < 0:
            at = str(next(token.start for token in tokens[index:] if token.start >= 0))
            tree.properties.update(ADDED="T", AT=at, TO=at)
        if head != index and head in nodes:
            nodes[head].children.append(tree)
            if index < head:
                tree.properties["LEFT"] = "T"
        else:
            tree.properties["DEP"] = "root"
            forest.append(tree)
    for tree in nodes.values():
        tree.children.sort(key=lambda child: int(child.properties["AT"]))
    return forest


def _with_items(first: Tree, token: Token) -> Tree:
    """Hangs each item of its list from the one before, as the parser would."""
    last = first
    for item in token.items:
        tag, label = _IN_LISTS.get(letter(item.word), ("NN", "conj"))
        last.children.append(_node(item, Reading(tag, label, 0)))
        if label == "conj":
            last = last.children[-1]
    return first


def _node(token: Token, reading: Reading) -> Tree:
    word, tag = token.word, reading.tag
    category = _category(token, reading)
    properties = {"DEP": reading.label, "AT": str(token.start), "TO": str(token.end)}
    verb, form = verb_form(word)
    if category in ("V", "AUX"):
        word, tag = _verb(word, tag, verb, form)
    elif category == "N" and word[-1].islower():
        plural = (tag == "NNS" and not word.istitle()) or (len(word) > 2 and word[:-1].isupper())
        word = lemma("N", word, "plural", guess=plural)
        if word != token.word:
            properties["NUM"] = "pl"
    elif category in ("ADJ", "ADV") and (degree := _degree(word, tag)):
        plain = lemma(category, word, degree, guess=False)
        # "Inner" and "upper" compare nothing.
        if plain != word and (degree == "superlative" or letter(plain) not in "Pk"):
            word, properties["GRADE"] = plain, degree
    nominal = "N" in categories(token.word) + categories(word) * (tag == "VBZ")
    if verb and category in ("N", "ADJ"):
        properties.update(VERB=verb, FORM=_VERB_TAGS[form])
    elif category == "V" and token.expected != "base" and nominal:
        properties["NOUN"] = word if tag == "VBZ" else token.word
        if categories(word).startswith("N"):
            properties["HABIT"] = "N"
    if category == "ADJ" and "N" in categories(word):
        properties["NOUN"] = word
    if category == "V" and word in word_groups("verb-classes.tsv"):
        properties["CLASS"] = word_groups("verb-classes.tsv")[word]
    if token.expected == "base":
        properties["TAG"] = "VB"
    if token.capital and not token.expected and category in OPEN_CATEGORIES.values():
        properties["CAPITAL"] = "T"
    return Tree(category, {"LEX": word, "TAG": tag, **properties})


def _degree(word: str, tag: str) -> str:
    """The FORM of comparison, by the tag or else by an adjective's ending."""
    ending = (
        ""
        if tag not in ("JJ", "NN")
        else "S"
        if word.endswith("est")
        else "R" * word.endswith("er")
    )
    return _DEGREE_FORMS.get(tag[2:] or ending, "")


def _category(token: Token, reading: Reading) -> str:
    word, (tag, label, _) = token.word, reading
    if word in _SIGNS:
        return _SIGNS[word]
    if not any(char.isalnum() for char in word):
        return "CASE" if tag == "POS" else "CC" if label == "cc" else "LIT"
    if word[0].isdigit():
        return "NUM" if word.isdigit() else "LIT"
    if token.in_compound and word.isupper():
        return "N"
    kind = letter(word)
    closed = kind.isupper() or " " in word or word in word_groups("determiners.tsv")
    if kind == "X":
        return "NOT"
    if label == "nsubj" and kind in "gh" and not categories(word):
        return "V"  # A gerund that is no noun, as "unsubscribing" is not.
    if label in ("aux", "auxpass") and (tag in ("TO", "MD") or kind in "TAYM" or tag[0] == "V"):
        return "TO" if tag == "TO" or kind == "T" else "AUX"
    if kind == "J" and label != "prep" and token.shown.lower() == word:
        return "ADJ"
    if token.capital and not token.expected and label != "ROOT" and kind.islower():
        return "N"
    if (
        token.expected in ("base", "s", "past")
        or kind in "AM"
        or (label == "ROOT" and kind in "ef" and tag[0] != "J")
    ):
        return "V"
    if label in ("det", "predet") and closed:
        return "DET"
    if label in _BY_LABEL and (tag in ("IN", "TO", "RP", "VBG", "VBN") or kind in "PFTSW"):
        return _BY_LABEL[label]
    category = "ADJ" if tag == "NN" and is_compared(word) else _BY_TAG.get(tag)
    if category in ("P", "PRON", "NUM") and not closed and not word.islower():
        return "N"
    if category == "V" and not verb_form(word)[0] and (categories(word) or not word.islower()):
        category = None
    if category == "V" and tag == "VBN" and label == "amod" and "-" in word:
        return "ADJ"
    argument = label in ("nsubj", "nsubjpass", "dobj", "pobj") and categories(word)[:1] == "N"
    name = not word.islower() and "-" not in word and label != "acomp"
    if category == "ADJ" and (name or categories(word) in ("N", "NV", "VN") or argument):
        return "N"
    return category or OPEN_CATEGORIES.get(categories(word)[:1], "N")


def _verb(word: str, tag: str, verb: str, form: str) -> tuple[str, str]:
    """The lexeme, and a tag that fits the word's spelling."""
    if tag == "MD":
        return word, tag
    if letter(word) == "A":
        forms = ("s", "present", "first", "past", "past-plural")
        return next(
            (each for f in forms if (each := lemma("V", word, f, False)) != word), word
        ), tag
    guessed = {"VBZ": "s", "VBG": "ing", "VBD": "past", "VBN": "ed"}.get(tag)
    plain = form == "base" and word.endswith("ed")  # As "feed" is.
    if guessed and not plain and (lexeme := lemma("V", word, guessed, guess=not verb)) != word:
        return lexeme, tag
    if not verb or (tag in ("VBD", "VBN") and inflect("V", word, "ed") == word):
        return word, tag
    return verb, tag if (tag, form) == ("VBP", "base") else _VERB_TAGS[form]
