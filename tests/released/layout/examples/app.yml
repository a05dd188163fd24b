# application
name: my little app
version: 1.5
defaults: &base
  host: localhost   # trailing comment
      # odd comment
  port: 8080

  tags: [a, "b\n", 3,
     -4, ]
prod:
  <<: *base
  port: 443
  debug: false
servers:
  - name: one
    ports:
      - 1
      - 2
  - name: two
    opts: {x: 1, 'y z': null}
  - plain
  -
    - nested
empty:
