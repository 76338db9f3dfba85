"""From a packed target DS to text: a bottom-up search that calls GRADE for each head."""
