"""Given the bays: their best centres, the order inside them, the fewest moves, and quick proofs that nothing fits."""
