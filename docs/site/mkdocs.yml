# The manual as a site, for Zensical. ./dev docs runs it in build/docs, where it has gathered the sources.
site_name: netbody
docs_dir: source
use_directory_urls: false # So that it opens from a folder, with no server.

theme:
  font: false
  features: [navigation.sections, content.code.copy]

markdown_extensions:
  - pymdownx.superfences
  - toc: { permalink: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../../io/python]
          options: { show_if_no_docstring: true, show_source: false, show_signature_annotations: true, heading_level: 2 }

nav:
  - Overview: README.md
  - Tutorials:
      - A takeoff: docs/tutorials/takeoff.md
      - A viewer: docs/tutorials/viewer.md
      - Booleans in C++: docs/tutorials/booleans.md
  - Results:
      - docs/quantities.md
      - docs/takeoff.md
      - docs/grouping.md
      - docs/junctions.md
      - docs/checks.md
      - docs/notes.md
      - docs/glossary.md
  - Using it:
      - docs/command.md
      - docs/formats.md
      - docs/linking.md
      - docs/javascript.md
      - docs/viewers.md
      - docs/solids.md
      - docs/platforms.md
  - What it reads:
      - docs/input.md
      - docs/geometry.md
      - docs/alignments.md
      - docs/meshing.md
      - docs/limits.md
  - Reference:
      - C++ and C: reference/cpp/index.html
      - Python: reference/python.md
      - JavaScript: reference/javascript/index.html
  - The project:
      - docs/benchmarks.md
      - docs/design.md
