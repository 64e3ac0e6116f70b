import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# Sends itself Ctrl-C when a module is asked for, perhaps from where Python drops exceptions.
INTERRUPTED = """
import signal, sys, time
from clanmor.cli.entry import clanmor

class Finalised:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            sys.meta_path.remove(self)
            {action}

def as_numpy_does():
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        pass
    raise ImportError("a broken installation")

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Finder())
sys.argv = ["clanmor", "--help"]
clanmor()
"""


@pytest.mark.parametrize(
    ("module", "action"),
    [
        ("clanmor.cli.running", "signal.raise_signal(signal.SIGINT)"),
        ("click", "signal.raise_signal(signal.SIGINT)"),
        ("click", "as_numpy_does()"),
        ("click", "Finalised(); [time.sleep(0.01) for _ in range(3000)]"),
    ],
)
def test_ctrl_c_during_start_up_gives_status_130(module, action):
    script = INTERRUPTED.format(module=module, action=action)
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 130
    assert "Traceback" not in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="no such file name there")
@pytest.mark.parametrize("command", [["check"], ["tag", "--grammar", "min"], ["mor", "+Mmin"]])
def test_terminal_escapes_are_shown_escaped(run, command):
    name = "a\x1b[2J.cha"
    Path(name).write_text("*CHI:\tzo\x1bcrp\x9b\x07 dog .\n%mor:\tn|dog .\n", "utf-8")
    _, out, err = run(*command, name, "gone\x1b]0;x.cha")
    assert not set("\x1b\x9b\x07") & set(out + err)
    assert r"zo\x1bcrp\u009b\x07" in out + err
    assert r"gone\x1b]0;x.cha" in err
