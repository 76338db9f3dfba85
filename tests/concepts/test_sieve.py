from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.transfer.sieve import Sieve

facts = st.sets(st.sampled_from("abcde"))


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.lists(facts, max_size=8), facts, facts)
def test_a_rule_passes_if_the_facts_include_all_that_it_requires(rules, some, more):
    sieve = Sieve(rules)
    passing = sieve.passing(sieve.met_by(some) | sieve.met_by(more))
    assert list(passing) == [n for n, rule in enumerate(rules) if rule <= some | more]
