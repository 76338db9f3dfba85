"""Finds what a text needs, adds it, checks it and exports it, all in a scratch database.

./run python examples/curate.py
"""

import tempfile
from pathlib import Path

from shalt import KnowledgeBase, Translator

TEXT = ["Connect the frobulator.", "The frobulator is not available."]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder) / "curated.db"
        knowledge, translator = KnowledgeBase(db), Translator(db)
        print("unknown:", knowledge.coverage(TEXT).unknown)

        knowledge.add(en="frobulator", ja="フロビュレーター", is_a="*device")
        print(knowledge.show("frobulator")[0])
        for translation in translator.translate_many(TEXT, to="ja"):
            print(translation.text)

        print("faults:", knowledge.check())
        print(knowledge.export(domain="user"))


if __name__ == "__main__":
    main()
