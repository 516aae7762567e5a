title: Sample
bibtex_bibfiles: [works.bib]
sphinx:
  config:
    mathjax3_config: { tex: { macros: { EJ: '\mathrm{stiff}' } } }
