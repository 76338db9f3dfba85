- id: quit
  description: Quit
  translation: Quit

- id: words
  translation:
    one: One word
    other: "{{ .Count }} words"
