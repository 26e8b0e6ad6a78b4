site_name: welly_ml
site_description: Interpret well logs, learn from the wells that are interpreted, and fill in the rest.
copyright: MIT licence

theme:
  name: material
  font: false  # fonts would be fetched from the network
  palette:
    primary: teal
  icon:
    logo: material/chart-timeline-variant
  features: [content.code.copy, navigation.sections, navigation.footer, search.highlight]

extra:
  polyfills: [search/iframe-worker.js]  # written by the hook, in place of one from the network

extra_css: [manual.css]

hooks: [tools/site_hooks.py]

plugins:
  - search:
      separator: '[\s\-.,:()]+'
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: {warn_missing_types: false}
            filters: ["!^_"]
            inherited_members: true
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Home: index.md
      - tutorial.md
      - glossary.md
  - Load:
      - reading.md
      - tops-and-core.md
      - log-names.md
      - conditioning.md
      - datasets.md
  - Interpret:
      - interpretation.md
      - learning-a-cpi.md
      - classes.md
      - net-pay.md
      - cpi-commands.md
  - Predict:
      - facies.md
      - support.md
      - curves.md
      - porosity.md
      - thin-beds.md
      - images.md
      - image-models.md
  - Deliver:
      - plots.md
      - exporting.md
      - batch.md
  - The app:
      - app.md
      - log-view.md
  - Reference:  # the pages under api/ are made by the hook
      - reference.md
      - api/well.md
      - api/project.md
      - api/striplog.md
      - api/functions.md
      - api/results.md
      - api/batch.md
      - api/datasets.md
      - api/images.md
      - api/resolution.md
      - api/petrophysics.md
      - api/processors.md
      - api/learning.md
      - api/commands.md
  - Background:
      - benchmarks.md
      - bibliography.md
      - model-file.md
      - study-file.md
      - host-repairs.md
      - architecture.md
