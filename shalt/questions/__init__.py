"""Questions in plain language, answered from RDF through Dilger's attribute grammars."""
