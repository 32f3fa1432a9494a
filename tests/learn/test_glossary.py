from hcrlab import Scenario
from hcrlab.analysis.statistics import STATISTICS
from hcrlab.learn.glossary import Term, glossary, terms_in
from hcrlab.scenario import declared


def names(text):
    return [term.name for term in terms_in(text)]


def test_terms_are_found_once_each_in_the_order_of_the_text():
    assert names("Quotas keep the SSB above Blim, and each TAC too.") == [
        "Catch limit (TAC)",
        "Spawning stock (SSB)",
        "Limit biomass (Blim)",
    ]


def test_a_term_inside_another_word_is_not_found():
    assert names("Few tactics make SSBMSY/F0.1 brisk.") == ["Stock that gives MSY (SSBMSY)", "F0.1"]


def test_settings_and_statistics_have_the_words_of_their_help_texts():
    sections = glossary()
    for name, about in declared(Scenario.from_preset()).items():
        assert Term(f"{about.label} ({name})", about.help) in sections["Settings"]
    assert {term.meaning for term in sections["Statistics"]} == {
        about.sentence for about in STATISTICS.values()
    }


def test_a_search_needs_all_of_its_words_in_any_case():
    found = [term.name for terms in glossary("DEEPEST cut").values() for term in terms]
    assert found == ["Deepest cut allowed (dlow)"]
    assert not any(glossary("(*").values())
