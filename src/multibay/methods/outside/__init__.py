"""Methods that are not multibay's own: a function, a Python file or an entry point. Nothing they say is trusted."""
