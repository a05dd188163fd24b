- id: colc-fmt
  name: colc fmt --check
  description: Fails if a description is not laid out.
  entry: colc fmt --check
  language: python
  files: \.col$

# A change to any included file, or to the package itself, can make the package stale, so no file is passed.
- id: colc-build
  name: colc build --check
  description: Fails if a generated compiler is out of date. Name the description, and any -o DIR, in args.
  entry: colc build --check
  language: python
  pass_filenames: false
  files: \.(col|py)$
