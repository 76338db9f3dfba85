import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt.questions.grammar import QuestionGrammar
from shalt.questions.networks import POP, Arc, Networks


@pytest.mark.parametrize(
    ("step", "production"),
    [
        (0, "S/VK → NG S/VK | PNG S/VK | AUXH S/AA | ? S/S"),
        (0, "NG → DET NG/DET | WDET NG/DET | NG/DET | DATUMSZAHL NG/NG"),
        (1, "S → (VERB|ε) (NG|PNG)* (AUXH (NG|PNG)* HSVK ? | ?)"),
        (1, "PNG → PRAEP ((DET|WDET|ε) (N|NPR) | DATUMSZAHL)"),
        (2, "NG → DET N | DET NPR | WDET N | WDET NPR | N | NPR | DATUMSZAHL"),
        (2, "V2 → (NG*PNG*)* VERB (NG*PNG*)* ?"),
        (3, "NG/PNG → NG NG/PNG | PNG NG/PNG | NG | PNG | ε"),
    ],
)
def test_the_steps_give_the_papers_productions(step, production):
    assert production in list(QuestionGrammar("plidis").networks.steps())[step][1]


def accepted(states, length):
    seen, pending = set(), [("S", ())]
    while pending:
        state, read = found = pending.pop()
        if found not in seen and len(read) <= length:
            seen.add(found)
            pending += [(to, (*read, *label)) for label, to in states.get(state, ())]
    return {read for state, read in seen if state == POP}


def derived(productions, length):
    strings = {"a": {("a",)}, "b": {("b",)}, **{symbol: set() for symbol in productions}}
    while True:
        before = sum(map(len, strings.values()))
        for symbol, alternatives in productions.items():
            for alternative in alternatives:
                found = {()}
                for part in alternative:
                    pairs = itertools.product(found, strings[part])
                    found = {left + right for left, right in pairs if len(left + right) <= length}
                strings[symbol] |= found
        if before == sum(map(len, strings.values())):
            return strings["S"]


arcs = st.builds(Arc, st.sampled_from(["a", "b", ""]), st.sampled_from(["S", "T", "U", POP]))


@given(st.fixed_dictionaries(dict.fromkeys("STU", st.lists(arcs, min_size=1, max_size=3))))
def test_the_productions_derive_just_what_the_network_accepts(states):
    assert derived(Networks(["S"], states).productions, 4) == accepted(states, 4)
