format: jb-book
root: index
options:
  numbered: 2
chapters:
  - file: euler
