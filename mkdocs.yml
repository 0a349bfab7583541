site_name: multibay
site_description: Lay out plants whose bays stand along a material-handling spine
use_directory_urls: false  # so that the site also works from a folder
theme:
  name: readthedocs
  highlightjs: false  # it would come from the network
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions: [tables, pymdownx.superfences, {toc: {permalink: true}}]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: google
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            members_order: source
            filters: ["!^_"]
nav:
  - Start:
      - index.md
      - install.md
      - concepts.md
  - Planning:
      - planning.md
      - instances.md
      - tables.md
      - rules.md
      - moves.md
      - travel.md
      - drawings.md
      - fab.md
  - Research:
      - experiments.md
      - own-method.md
      - report.md
      - clusters.md
      - benchmarks.md
  - Methods:
      - problem.md
      - methods.md
      - search.md
      - tabu.md
      - milp.md
      - exact.md
      - bounds.md
      - exact-rules.md
  - Python:
      - library.md
      - api.md
      - contributing.md
