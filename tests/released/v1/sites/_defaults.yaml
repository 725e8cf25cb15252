report:
  author: The wind team
  colour: "#8b1a1a"
  templates: _firm
  omit: [glossary]
  text: {energy: The **first** turbine is the client's choice.}
