"""English constructions come out as a Japanese technical writer would say them."""

import pytest


@pytest.mark.parametrize(
    ("text", "wanted", "unwanted"),
    [
        ("The printer stopped responding.", "しなくなりました", "停止"),
        ("The agent keeps retrying.", "続け", "保持"),
        ("The aim is to lower the latency.", "ことです", "あります"),
        ("The archive consists of four parts.", "構成され", "によって"),
        ("The format is based on XML.", "基づ", "基づかれ"),
        ("The volume is damaged.", "して", "され"),
        ("You need version 4 or later.", "4 以降", "または"),
        ("Take a screenshot of the page.", "撮", "取"),
        ("The label cannot be empty.", "空", "名は"),
        ("This option may not always work.", "とは限りません", "場合"),
        ("Use the same port as the proxy.", "と同じ", "として"),
        ("Old phones may not be able to pair.", "できない場合が", "可能"),
        ("The beta was published on March 3, 2021.", "2021 年 3月 3 日", "、"),
        ("Pick a level between 2 and 9.", "2～9 の", "個"),
        ("Nobody can open the vault.", "誰も", "誰か"),
        ("If you lose the card, you must report it.", "場合", "と、"),
    ],
)
def test_a_construction_is_said_in_the_japanese_way(translator, text, wanted, unwanted):
    said = translator.translate(text, to="ja").text
    assert wanted in said
    assert unwanted not in said


@pytest.mark.parametrize(
    "clause",
    [
        "you may need to restart the server",
        "you want the server to restart",
        "you can use this command to list the files",
        "the job keeps running",
        "it is better to use a list",
        "the goal is to restart the server",
    ],
)
def test_a_paraphrase_keeps_the_rest_of_the_sentence(translator, clause):
    assert "プリンタ" in translator.translate(f"If the printer is slow, {clause}.", to="ja").text
