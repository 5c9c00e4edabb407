import io
import json
import os
import shutil
import signal
import subprocess
import sys
import tarfile
import time
import zipfile

import pytest
from distributed import Client

from annograph.batch.inputs import Item
from annograph.batch.runner import run
from annograph.batch.work import Recipe
from tests.cli.running import COMMAND, annograph, tree, write_trees
from tests.support import EXAMPLES


def outputs(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.ttl")}


def counts(result, *names):
    summary = json.loads(result.stdout)
    return tuple(summary[name] for name in names)


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("the condition never came true")


@pytest.fixture
def corpus(tmp_path):
    folder = write_trees(tmp_path / "corpus", 2)
    write_trees(folder / "more", 1)
    for name in ("harbour.naf", "harbour.pipe", "harbour.txt"):
        shutil.copy(EXAMPLES / name, folder)
    (folder / "broken.naf").write_text("<NAF>\n<text>")
    (folder / "README.md").write_text("About this corpus.")
    return folder


@pytest.mark.parametrize("packing", [None, "zip", "tar", "gztar", "bztar", "xztar"])
def test_a_folder_or_archive_converts_past_a_bad_file(corpus, tmp_path, packing):
    source = shutil.make_archive(tmp_path / "packed", packing, corpus) if packing else corpus
    result = annograph("convert", source, "-o", tmp_path / "out", "--json", "--base", "https://example.org/")
    written = outputs(tmp_path / "out")
    assert result.returncode == 2
    assert counts(result, "files", "done", "failed", "skipped") == (7, 5, 1, 1)
    assert "broken.naf:2: malformed XML" in result.stderr
    assert sorted(written) == [
        "doc000.ttl",
        "doc001.ttl",
        "harbour.naf.ttl",
        "harbour.pipe.ttl",
        "more/doc000.ttl",
    ]
    assert written["more/doc000.ttl"].startswith(b"@base <https://example.org/more/doc000>")
    assert b'nif:anchorOf "because"' in written["harbour.pipe.ttl"]


def test_processes_give_the_same_bytes_in_the_same_order(tmp_path):
    folder = write_trees(tmp_path, 40)
    one, two = (annograph("convert", folder, "--to", "nquads", "--jobs", jobs).stdout for jobs in (1, 2))
    assert one == two
    assert one.index(b'"buoy7"') < one.index(b'"buoy39"')


def test_only_what_changed_is_converted_again(tmp_path):
    folder, out = write_trees(tmp_path / "in", 4), tmp_path / "out"

    def again(*options):
        return counts(annograph("convert", folder, "-o", out, "--json", *options), "done", "unchanged")

    assert again() == (4, 0)
    (folder / "doc000.ptb").write_text(tree(99))
    (folder / "doc001.txt").write_text("buoy1   floats")
    (out / "doc002.ttl").unlink()
    assert again() == (3, 1)
    assert again("--force") == (4, 0)
    assert again("--derive", "dependencies") == (4, 0)


def test_a_killed_batch_resumes(tmp_path):
    folder, out = write_trees(tmp_path / "in", 600), tmp_path / "out"
    with subprocess.Popen([*COMMAND, "convert", folder, "-o", out, "--jobs", "2"]) as process:
        wait_for(lambda: (out / "doc005.ttl").exists())
        process.kill()
    done, unchanged = counts(annograph("convert", folder, "-o", out, "--json"), "done", "unchanged")
    assert done > 0 and unchanged >= 5 and done + unchanged == len(outputs(out)) == 600


def test_an_output_never_replaces_an_input(tmp_path):
    result = annograph("convert", write_trees(tmp_path, 2), "-o", f"{tmp_path}/", "--to", "ptb")
    assert (result.returncode, "would replace an input" in result.stderr) == (2, True)
    assert (tmp_path / "doc000.ptb").read_text() == tree(0)


def test_an_archives_names_and_links_lead_nowhere_outside(tmp_path):
    (tmp_path / "private.ptb").write_text(tree(2))
    with tarfile.open(tmp_path / "in.tar", "w") as archive:
        member, link = tarfile.TarInfo("../../escaped.ptb"), tarfile.TarInfo("link.ptb")
        member.size = len(tree(1))
        link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path / "private.ptb")
        archive.addfile(member, io.BytesIO(tree(1).encode()))
        archive.addfile(link)
    annograph("convert", tmp_path / "in.tar", "-o", tmp_path / "a" / "out")
    assert list(outputs(tmp_path)) == ["a/out/escaped.ttl"]


def test_a_member_past_the_size_limit_fails_alone(tmp_path):
    with zipfile.ZipFile(tmp_path / "in.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("large.ptb", tree(1) * 1000)
        archive.writestr("small.ptb", tree(2))
    limited = os.environ | {"ANNOGRAPH_MAX_UPLOAD_BYTES": "5000"}
    result = annograph("convert", tmp_path / "in.zip", "-o", tmp_path / "out", "--json", env=limited)
    assert counts(result, "done", "failed") == (1, 1)
    assert "large.ptb: the input is larger than the limit" in result.stderr


def die_on_the_third(examined, recipe):
    if "buoy2" in examined.document.text:
        os.kill(os.getpid(), signal.SIGKILL)


def test_a_file_that_kills_its_process_fails_alone():
    items = [Item(str(number), str(number), tree(number).encode()) for number in range(6)]
    statuses = [outcome.status for outcome in run(items, Recipe(validate=False), die_on_the_third, jobs=2)]
    assert statuses == ["done", "done", "failed", "done", "done", "done"]


def test_load_stores_resumes_and_reports_a_conflict(tmp_path):
    folder = write_trees(tmp_path / "in", 3)

    def load(*options):
        result = annograph(
            "load", folder, "--data", tmp_path / "data", "--base", "urn:x:", "--json", *options
        )
        return (result.returncode, *counts(result, "done", "unchanged", "failed"))

    assert load() == (0, 3, 0, 0)
    (folder / "doc001.ptb").write_text(tree(7))
    assert load() == (2, 0, 2, 1)
    assert load("--replace") == (0, 1, 2, 0)
    query = 'SELECT ?form { [] ag:label "NN" ; ag:form ?form } ORDER BY ?form'
    rows = annograph("query", query, "--data", tmp_path / "data").stdout.split()
    assert rows == [b"form", b"buoy0", b"buoy2", b"buoy7"]


def test_a_cluster_finishes_the_batch_when_a_worker_is_killed(tmp_path):
    folder, out, contact = write_trees(tmp_path / "in", 200), tmp_path / "out", tmp_path / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def start(role, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *common, *options]
        processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path))

    processes = []
    try:
        start("scheduler", "--port", "0", "--scheduler-file", contact)
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--no-nanny", "--nthreads", "1")
        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        batch = subprocess.Popen([*COMMAND, "convert", folder, "-o", out, "--scheduler", address])
        processes.append(batch)
        wait_for(lambda: (out / "doc020.ttl").exists())
        processes[1].kill()
        assert not (out / "doc199.ttl").exists()
        assert batch.wait(120) == 0
    finally:
        for process in processes:
            process.kill()
            process.wait()
    annograph("convert", folder, "-o", tmp_path / "local")
    assert outputs(out) == outputs(tmp_path / "local")
