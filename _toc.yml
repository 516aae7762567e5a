format: jb-book
root: book/index
parts:
  - caption: The method and the papers
    numbered: 2
    chapters:
      - file: book/funicular-polygon
      - file: book/beam-column
      - file: book/anchored-bridges
      - file: book/improved-theory
      - file: book/arch-rib
      - file: book/frame-bridge
  - caption: From then to now
    numbered: 2
    chapters:
      - file: book/finite-elements
      - file: book/how-right
      - file: book/real-bridges
      - file: book/your-structure
  - caption: Appendices
    chapters:
      - file: book/reproduction
      - file: book/check-cases
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/glossary
      - file: book/references
      - file: book/api
