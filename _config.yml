title: Stuessi
subtitle: Five papers on the second-order theory of suspension bridges, arches and columns
author: The Stuessi authors
copyright: "2026"

# With this file at the root both are needed, or notebooks in .venv would run.
only_build_toc_files: true
exclude_patterns: [".*", _build, benchmarks, dist, docs, stuessi, tests, "**.ipynb_checkpoints"]

# `stuessi book` runs the chapters itself, side by side, and hands them over executed.
# No cache: it would go stale when the solver changes.
execute:
  execute_notebooks: force
  timeout: 900
  stderr_output: error

bibtex_bibfiles: [book/references.bib]

stuessi:
  strict: true
  cover: book/_static/cover.svg
  html_only: [book/check-cases, book/api]
  ledgers: book/printed/*.toml

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - stuessi.publish.render.sphinx_extension
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_show_search_summary: false # summaries are fetched, which file:// forbids
    html_theme_options:
      navbar_persistent: []
      home_page_in_toc: true
      use_fullscreen_button: false
    smartquotes_action: q # quotation marks, but no dashes for the hyphens of a flag
    bibtex_reference_style: author_year
    math_numfig: true
    numfig_format: { figure: Figure %s, table: Table %s, section: Section %s }
    nb_execution_raise_on_error: true
    nb_merge_streams: true
    nb_render_markdown_format: myst
    nb_mime_priority_overrides: [[html, text/markdown, 5]]
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    default_role: code
    autodoc_member_order: bysource
    autodoc_typehints: none
    add_module_names: false
    nitpick_ignore_regex: [["py:.*", ".*"]]
