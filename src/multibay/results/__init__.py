"""Records to one table, best known costs, and statistics."""
