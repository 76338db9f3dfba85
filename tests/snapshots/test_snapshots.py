import runpy
from pathlib import Path

import pytest

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "snapshots.py"))


@pytest.mark.parametrize("source", ["en", "ja"])
def test_no_stage_has_changed_unreviewed(translator, source):
    changes = TOOL["changes"](TOOL["accepted"](source), TOOL["taken"](translator, source))
    assert not "\n".join(changes), "review these, then run tools/snapshots.py --accept"
