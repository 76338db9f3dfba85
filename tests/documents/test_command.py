"""`shalt translate` with files and folders."""

import re


def test_one_bad_file_does_not_stop_a_folder(shalt, tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    (tmp_path / "in/bad.json").write_text("{")
    (tmp_path / "in/deep/page.md").write_text("# Save the file\n")
    (tmp_path / "in/logo.png").write_bytes(b"\x89PNG\0")
    done = shalt("translate", "-i", "in", "-o", "in/ja", "--to", "ja_JP")
    assert (done.returncode, done.stdout) == (1, "")
    assert "bad.json:1:2" in done.stderr and "1 segment, 0 memory matches" in done.stderr
    assert [path.name for path in (tmp_path / "in/ja").rglob("[!.]*.*")] == ["page.md"]
    assert re.match("# .*[ぁ-鿿]", (tmp_path / "in/ja/deep/page.md").read_text("utf-8"))


def test_jobs_share_out_a_folder_with_the_same_result(shalt, tmp_path):
    (tmp_path / "in").mkdir()
    for n in range(12):
        (tmp_path / f"in/{n}.md").write_text(
            f"# 齉を開く\n\n{n} 個のファイルを閉じます。\n", "utf-8"
        )
    (tmp_path / "in/5.json").write_text("{")
    (tmp_path / "in/large.txt").write_text("ログを保存します。\n" + "\n" * 30_000, "utf-8")

    def run(jobs):
        done = shalt("translate", "-i", "in", "-o", jobs, "--to", "en", "--jobs", jobs, "--json")
        written = {path.name: path.read_bytes() for path in (tmp_path / jobs).iterdir()}
        return done.returncode, done.stdout.replace(f'"{jobs}/', '"'), done.stderr, written

    status, _, messages, written = serial = run("1")
    assert (status, len(written)) == (1, 2 * 13) and "5.json:1:2" in messages
    assert b"11 files" in written["11.md"]
    assert run("2") == serial


def test_in_place_a_file_is_replaced_whole_or_not_at_all(shalt, tmp_path):
    path = tmp_path / "strings.dat"
    path.write_text('{"a": "Save the file."}')
    path.chmod(0o640)
    arguments = "translate", "-i", path, "-o", path, "--to", "ja", "--format"
    assert shalt(*arguments, "xliff").returncode == 1
    assert path.read_text() == '{"a": "Save the file."}'
    assert shalt(*arguments, "json").returncode == 0
    assert "ファイル" in path.read_text("utf-8") and path.stat().st_mode & 0o777 == 0o640
    assert list(tmp_path.iterdir()) == [path]


def test_standard_input_is_plain_text_in_any_encoding(shalt, translator):
    wrapped = "サーバーは古いログ\nを削除します。\n".encode("euc_jp")
    expected = translator.translate("サーバーは古いログを削除します。", "en").text
    assert shalt("translate", "--to", "en", input=wrapped).stdout == expected + "\n"


def test_a_file_past_the_limit_is_refused(shalt, tmp_path):
    with (tmp_path / "big.txt").open("wb") as big:
        big.truncate(100_000_001)
    done = shalt("translate", "-i", "big.txt", "--to", "ja")
    assert done.returncode == 1 and "100 MB" in done.stderr
