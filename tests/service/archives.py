"""Archives to post, and following their jobs."""

import io
import tarfile
import zipfile

from tests.service.server import wait_until
from tests.store.documents import conllu


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files, mode="w:gz"):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def corpus(size, sentences=1):
    return {f"{n:03}.conllu": conllu(f"w{n}", sentences) for n in range(size)}


def status(server, accepted):
    assert accepted.status_code == 202, accepted.text
    assert accepted.headers["location"] == accepted.json()["url"]
    return server.http.get(accepted.headers["location"]).raise_for_status().json()


def ended(server, accepted):
    wait_until(lambda: status(server, accepted)["status"] not in ("queued", "running"), 180)
    return status(server, accepted)
