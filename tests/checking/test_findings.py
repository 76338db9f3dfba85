"""Each kind of mistake is found in either direction, and a sound translation passes."""

import pytest

from shalt import Translator
from shalt.comparison import matching

MISTAKES = [
    ("Do not close the window.", "ウィンドウを閉じてください。", "negation"),
    ("The printer starts.", "プリンターは起動しません。", "negation"),
    ("Failed to read the file.", "ファイルを読み込みました。", "negation"),
    ("Save it without a password.", "パスワードで保存します。", "negation"),
    (
        "If the file is not found, the server stops.",
        "ファイルが見つかった場合、サーバーは停止しません。",
        "negation",
    ),
    ("You must save the file.", "ファイルを保存できます。", "modality"),
    ("You must restart the server.", "サーバーを再起動します。", "modality"),
    ("You can use the tool to print it.", "ツールで印刷する必要があります。", "modality"),
    ("The name cannot be empty.", "名前は空にできます。", "negation"),
    ("It refers to an unexpected file.", "予期するファイルを参照しています。", "negation"),
    ("It uses SHA-256.", "SHA-512 を使用します。", "number"),
    ("See [it](https://a.org/en/b).", "[それ](https://a.org/ja/c)を参照します。", "markup"),
    ("Wait 30 seconds.", "3 秒待ちます。", "number"),
    ("Wait twenty seconds.", "30 秒待ちます。", "number"),
    ("Wait 30 seconds.", "30 分待ちます。", "number"),
    ("The limit is 10 MB.", "上限は 10 GB です。", "number"),
    ("The client calls the server.", "サーバーがクライアントを呼び出します。", "roles"),
    ("Copy it from the disk to the server.", "サーバーからディスクにコピーします。", "roles"),
    ("Enable the cache.", "キャッシュを無効にします。", "antonym"),
    ("Maximum size", "最小サイズ", "antonym"),
    ("Save it before you print.", "印刷した後で保存します。", "antonym"),
    ("Delete %d files.", "ファイルを削除します。", "placeholder"),
    ("Open the <b>menu</b>.", "メニューを開きます。", "markup"),
]
SOUND = [
    ("The cache is not enabled.", "キャッシュは無効です。"),
    ("Failed to open the file.", "ファイルを開けませんでした。"),
    ("Only the owner can delete it.", "所有者しか削除できません。"),
    ("You must save the file.", "ファイルを保存しなければなりません。"),
    ("The name is invalid.", "名前が正しくありません。"),
    ("Released in March.", "3 月にリリースされました。"),
    ("The limit is 10,000 rows.", "上限は 1 万行です。"),
    ("The server is called by the client.", "クライアントがサーバーを呼び出します。"),
    ("Don&#39;t show %s.", "%s を表示しないでください。"),
    ("Print when not busy", "ビジー時以外に印刷"),
    ("Not saved", "未保存"),
    ("Unable to connect", "接続不可"),
    ("Disagree", "同意しない"),
    ("It stops for lack of a key.", "鍵がないため停止します。"),
    ("Is the cable loose?", "ケーブルが緩んでいませんか?"),
    ("The title cannot be empty.", "タイトルを入力してください。"),
    ("This is not a supported type.", "これはサポートされていない型です。"),
    ("It prevents the server from starting.", "サーバーが起動するのを防ぎます。"),
    ("It can only contain digits.", "数字のみを含む必要があります。"),
    ("ISO-8859-1", "CP932"),
    ("See [it](https://a.org/en-US/b#c).", "[それ](https://a.org/ja/b#d)を参照します。"),
    ("Set the base option.", "`base` オプションを設定します。"),
    ("Use ``a(`b`)`` and ``c(`d`)``.", "``a(`b`)`` と ``c(`d`)`` を使用します。"),
    ("<None>", "<なし>"),
    ("Debian", "Debian"),
    ("", ""),
]


def kinds(translator, source, target):
    return {each.kind for each in translator.check(source, target)}


@pytest.mark.parametrize(("english", "japanese", "kind"), MISTAKES)
def test_a_mistake_is_found_both_ways(translator, english, japanese, kind):
    assert kinds(translator, english, japanese) == kinds(translator, japanese, english) == {kind}


@pytest.mark.parametrize(("english", "japanese"), SOUND)
def test_a_sound_pair_passes_both_ways(translator, english, japanese):
    assert translator.check_many([(english, japanese), (japanese, english)]) == [[], []]


def test_a_clause_with_no_counterpart_is_quoted(translator):
    english, japanese = "If the backup disk is totally full, delete logs.", "ログを削除します。"
    (dropped,), (added,) = translator.check_many([(english, japanese), (japanese, english)])
    assert (dropped.kind, dropped.source_words) == ("omission", "backup disk is totally full")
    assert (added.kind, added.target_words) == ("addition", "backup disk is totally full")


def test_a_term_and_an_untranslated_text_are_found(tmp_path):
    translator = Translator(tmp_path / "absent.db", {"bucket": "バケット"})
    assert kinds(translator, "Open the bucket.", "バケツを開きます。") == {"glossary"}
    assert kinds(translator, "Open the bucket.", "バケットを開きます。") == set()
    assert kinds(translator, "Open the window.", "Open the window.") == {"untranslated"}


def test_a_spent_budget_is_no_finding(translator, monkeypatch):
    monkeypatch.setattr(matching, "MAX_STEPS", 0)
    assert kinds(translator, "Do not open the file.", "ファイルを開きます。") == {"not checked"}
