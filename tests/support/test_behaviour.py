import pytest

from multibay.support.behaviour import fingerprint_of
from multibay.support.fingerprint import modules_behind

HEAD = b"from math import floor\nfrom multibay.a import b\nSTEP = 2\n"
BODY = b'def f(x: int) -> int:\n    """Double."""\n    return floor(x * STEP)\n'


@pytest.mark.parametrize(
    "sources",
    [
        [HEAD + b"# A comment.\n" + BODY],
        [HEAD + BODY.replace(b"Double.", b"Twice as much.")],
        [HEAD + BODY.replace(b"int", b"float")],
        [HEAD + BODY.replace(b"(x * STEP)", b"(\n        x*STEP,\n    )")],
        [BODY, HEAD.replace(b"multibay.a", b"multibay.c")],
    ],
)
def test_an_edit_that_changes_no_behaviour_keeps_the_fingerprint(sources):
    assert fingerprint_of(sources) == fingerprint_of([HEAD + BODY])


@pytest.mark.parametrize(
    ("old", "new"), [(b"= 2", b"= 3"), (b"= 2", b"= 2.0"), (b" * ", b" + "), (b"t floor", b"t ceil as floor")]
)
def test_an_edit_of_the_code_changes_it(old, new):
    assert fingerprint_of([(HEAD + BODY).replace(old, new)]) != fingerprint_of([HEAD + BODY])


def test_a_method_is_known_by_its_kernels_and_not_by_other_methods():
    behind = modules_behind("multibay.methods.tabu")
    assert "multibay.methods.tabu.walk" in behind
    assert not [name for name in behind if name.startswith(("multibay.methods.exact", "multibay.report"))]
