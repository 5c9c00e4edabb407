import subprocess
import sys

COMMAND = [sys.executable, "-m", "annograph"]


def annograph(*arguments, stdin=b"", cwd=None, env=None):
    """Run the real command. Its output stays bytes, and what it says becomes text."""
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=stdin, capture_output=True, cwd=cwd, env=env
    )
    result.stderr = result.stderr.decode()
    assert "Traceback" not in result.stderr
    return result


def tree(number):
    return f"(S (NP (NN buoy{number})) (VP (VBZ floats)))\n"


def write_trees(folder, count):
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        (folder / f"doc{number:03}.ptb").write_text(tree(number))
    return folder
