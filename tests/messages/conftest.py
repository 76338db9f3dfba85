import html
import json
import re

import pytest

from shalt.documents import Settings, translate_fragment
from shalt.formats import gettext

# The tests look for these words, so that they hold whatever the rest of the wording is.
TERMS = {"toner": "粉墨", "tray": "受皿", "printer": "印字機"}


class Doors:
    """Each way in for one message."""

    def __init__(self, translator):
        self.translator = translator

    def file(self, text, format, to="ja", **settings):
        settings = Settings(to, glossary=TERMS, **settings)
        result, self.summary = translate_fragment(self.translator, text, settings, format)
        return result

    def text(self, source, to="ja"):
        return self.translator.translate(source, to, glossary=TERMS).text

    def json(self, source, to="ja", **settings):
        return json.loads(self.file(json.dumps({"k": source}), "json", to, **settings))["k"]

    def po(self, source, to="ja", flag=""):
        lines = [f"#, {flag}"] * bool(flag) + gettext.field("msgid", source) + ['msgstr ""\n']
        self.catalog = self.file("\n".join(lines), "po", to)
        return gettext.parse(self.catalog, "result")[1].targets[0]

    def inline(self, content, to="ja", unit=""):
        page = f'<xliff version="2.0"><file><unit{unit}><segment><source>{content}</source>'
        result = self.file(page + "</segment></unit></file></xliff>", "xliff", to)
        return re.search("(?s)<target[^>]*>(.*)</target>", result)[1]

    def xliff(self, source, to="ja"):
        return html.unescape(self.inline(html.escape(source), to, ' xml:space="preserve"'))

    def xml(self, source, to="ja"):
        """As DeepL's route has it."""
        return html.unescape(self.file(html.escape(source), "xml", to))


@pytest.fixture
def doors(translator):
    return Doors(translator)


@pytest.fixture(params=["text", "json", "po", "xliff", "xml"])
def door(doors, request):
    return getattr(doors, request.param)
