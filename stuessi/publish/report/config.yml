# How Jupyter Book builds a report's one page.
title: Report
stuessi: { strict: true }
execute: { execute_notebooks: "off", stderr_output: remove } # a report lists its warnings itself
parse: { myst_enable_extensions: [colon_fence, dollarmath] }
latex: { use_jupyterbook_latex: false }
sphinx:
  config:
    smartquotes: false # a report shows its title as typed
    numfig_format: { figure: Figure %s, table: Table %s }
    nb_render_markdown_format: myst
    nb_mime_priority_overrides: [[html, text/markdown, 5]]
