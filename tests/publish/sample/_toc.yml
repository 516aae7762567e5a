format: jb-book
root: index
chapters:
  - file: page.md
    sections:
      - glob: more/*
