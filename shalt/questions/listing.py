"""Prints an attribute grammar in the paper's notation."""

from collections.abc import Iterator

from shalt.questions.attributes import NAME, AttributeGrammar, Production
from shalt.questions.rules import All, Build, Condition, Find, Given, If, Rule, Test, ValueOf

_EVERYWHERE = """\
In every production X0 → X1 ... Xn:
  ↓pos(Xi) = ↓pos(X0)•i
  ↑tree(X0) = {(↓pos(X0), X0, ↑val(X0))} ∪ ↑tree(X1) ∪ ... ∪ ↑tree(Xn)
  ↓tree(Xi) = ↓tree(X0), which at the root is ↑tree(X0)"""


def write_attributes(grammar: AttributeGrammar) -> Iterator[str]:
    yield _EVERYWHERE
    for production, rule in grammar.val.items():
        yield str(production)
        lines = _Writer(grammar, production).statement(rule, {})
        yield from (f"  {line}" for line in lines)


class _Writer:
    def __init__(self, grammar: AttributeGrammar, production: Production) -> None:
        self._grammar, self._production = grammar, production
        self._pos = f"↓pos({production.left})"

    def statement(self, rule: Rule, found: dict[str, str]) -> Iterator[str]:
        if not isinstance(rule, If):
            yield f"↑val({self._production.left}) = {self._value(rule, found)}"
            return
        more = dict(found)
        if not (condition := self._condition(rule.condition, more)):
            yield from self.statement(rule.then, more)
            return
        yield f"if {condition}"
        for word, branch, nodes in (("then", rule.then, more), ("else", rule.otherwise, found)):
            for number, line in enumerate(self.statement(branch, nodes)):
                yield f"{'    ' if number else word} {line}"

    def _value(self, rule: Rule, found: dict[str, str], deletes: bool = True) -> str:
        match rule:
            case Given(value):
                return " ".join(map(str, value)) or "ω"
            case ValueOf(node):
                return f"value({found[node]})" + (f" del({found[node]})" if deletes else "")
            case Build(operator, parts):
                inner = " ".join(self._value(part, found, deletes) for part in parts)
                special = {"term": f"[{inner}]", "fill": f"fill({inner})"}
                return special.get(operator, f"[{operator} {inner}]")
            case If(condition, then, otherwise):
                more = dict(found)
                test, first = self._condition(condition, more), self._value(then, more, deletes)
                second = self._value(otherwise, found, deletes)
                return f"(if {test} then {first} else {second})" if test else first
        left, right = self._production
        if left in self._grammar.word_classes:
            return "the name's constant" if right == (NAME,) else "ω"
        values = ", ".join(f"value({self._pos}•{j})" for j in range(1, len(right) + 1))
        return f"({values})" if len(right) > 1 else values or "ω"

    def _condition(self, condition: Condition, found: dict[str, str]) -> str:
        """Empty if the production alone makes it true."""
        match condition:
            case All(parts):
                return " ∧ ".join(filter(None, [self._condition(part, found) for part in parts]))
            case Test(function, operands, names):
                first, *others = [self._value(each, found, deletes=False) for each in operands]
                return {
                    "cat": f"cat({first}) ∈ {{{', '.join(names)}}}",
                    "sort": f"sort({first}) ≤ {' or '.join(names)}",
                    "same-sort": f"sort({first}) = sort({''.join(others)})",
                    "empty": f"{first} = ω",
                }[function]
        return self._find(condition, found)

    def _find(self, find: Find, found: dict[str, str]) -> str:
        pos, j = self._pos, find.node.lower()
        phrases = f"({pos}-{self._grammar.levels(self._production)})"
        places = [i for i, each in enumerate(self._production.right, 1) if each in find.labels]
        if find.relation == "daughter" and len(places) == 1:
            found[find.node] = f"{pos}•{places[0]}"
            return self._condition(All(find.tests), found)
        quantifier, found[find.node] = {
            "daughter": (f"∃{j}>0: ", f"{pos}•{j}"),
            "mother": ("", f"{pos}-1"),
            "sister": (f"∃{j}≠nth({pos}): ", f"({pos}-1)•{j}"),
            "next": ("", f"{phrases}•2•1"),
            "following": (f"∃{j}>0: ", f"{phrases}•2^{j}•1"),
        }[find.relation]
        label = f"{quantifier}symb({found[find.node]}) ∈ {{{', '.join(find.labels)}}}"
        return " ∧ ".join([label, *(self._condition(test, found) for test in find.tests)])
