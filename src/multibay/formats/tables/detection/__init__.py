"""From cells to a description. It weighs what the cells show beside what a header says, and asks in doubt."""
