format: jb-book
root: text
chapters:
  - file: lean
  - file: whole
