"""Which records of earlier releases are as good as today's."""

# A `code_hash` of an earlier release, and the fingerprint of code that was checked to behave in the same way on every
# instance that the release could read. An entry lapses by itself when that code changes; docs/contributing.md says
# how to renew it.
SAME_BEHAVIOUR: dict[str, str] = {}
