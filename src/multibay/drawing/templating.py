"""Templates for HTML pages."""

import jinja2


def templates_of(package: str) -> jinja2.Environment:
    """The folder `templates` of a package. Every value is escaped, and a missing one is an error."""
    return jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
