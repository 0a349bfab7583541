"""Which records of earlier releases are as good as today's."""

# A `code_hash` of an earlier release, and the fingerprint of code that was checked to behave in the same way on every
# instance that the release could read. An entry lapses by itself when that code changes; docs/contributing.md says
# how to renew it.
SAME_BEHAVIOUR = {
    "0f516f32d907106c": "e38b67cb96e2e948",  # milp-paper of release 1
    "fe67d06b4b326553": "d70f7d31de0a2a05",  # milp-bap of release 1
    "1897d05c20960334": "fc94e064044c9240",  # milp of release 1
    "3ce61461b530a9a7": "b32bd7c39d65e9e6",  # tabu of release 1
    "07b023da4234a2ee": "ce71880f235cf41a",  # search of release 1
}
