"""Which characters the page for review marks."""

import pytest

from editdist_dedupe.differences import marked


@pytest.mark.parametrize("a, b", [
    ("Harbo[u]r Road", "Harbor Road"), ("JOSE Alvare[z]", "Jose Alvare[s]"),
    ("Reed[,] Dana", "Dana Reed"), ("Mill[ ]Lane", "MillLane"), ("[Eastmere]", "[Portwick]"),
    ("Dana", ""), ("[İ]zmir[s]", "[I]zmir")])
def test_marks(a, b):
    found = marked(*(value.replace("[", "").replace("]", "") for value in (a, b)))
    assert ["".join(f"[{text}]" if differs else text for text, differs in pieces)
            for pieces in found] == [a, b]
