"""The engine for plants with rules, moves, replicas or weights on travel. Other plants never compile it."""
