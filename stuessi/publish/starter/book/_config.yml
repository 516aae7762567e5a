# Any setting of Jupyter Book 1 may stand here.
title: Euler's column
subtitle: A classical result, reproduced
author: The authors
only_build_toc_files: true
bibtex_bibfiles: [references.bib]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: error # a warning in a chapter stops the build

stuessi:
  strict: true # and so does a dead reference, or anything that the PDF cannot show

sphinx:
  config:
    bibtex_reference_style: author_year
    math_numfig: true
    nb_render_markdown_format: myst
    nb_mime_priority_overrides: [[html, text/markdown, 5]]
