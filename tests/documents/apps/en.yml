# The app.
en:
  menu: &menu
    quit: Quit # Short.
    # With a name.
    greeting: 'Open %{name}.'
  again: *menu
  note: |
    Feed the printer.

  files:
    zero: No files
    one: One file
    other: "%{count} files"
  settings:
    time: "%B %d, %Y"
    order:
    - :year
    "on": true
    none:
