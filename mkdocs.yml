site_name: smtwt
nav:
  - index.md
  - files.md
  - plans.md
  - command.md
  - model.md
  - shop.md
  - machines.md
  - methods.md
  - embedding.md
  - own-solver.md
  - api.md
  - benchmarks.md
  - papers.md
  - architecture.md
  - contributing.md
validation:
  omitted_files: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_options:
              warn_unknown_params: false
            show_root_heading: true
            show_source: false
            show_bases: false
            filters: ["!^_"]
