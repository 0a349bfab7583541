"""The engine past the table of all subsets: it lists the sets of low cut, and branches until they nest.

docs/exact.md states its lemmas. A *chain* is the sets behind the sweep line, one after each bay of a layout.
"""
