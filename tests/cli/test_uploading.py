import json
import shutil

from tests.cli.running import annograph, tree, write_trees
from tests.service.server import Server, environment
from tests.support import EXAMPLES


def test_load_sends_files_with_their_companions_to_a_service(tmp_path):
    folder = write_trees(tmp_path / "in", 2)
    (folder / "broken.naf").write_text("<NAF>\n<text>")
    for name in ("harbour.pipe", "harbour.txt"):
        shutil.copy(EXAMPLES / name, folder)

    with Server(tmp_path, token="sesame") as server:
        command = ("load", folder, "--server", server.url, "--base", "urn:x:", "--json")

        def load(*options):
            summary = json.loads(annograph(*command, *options, env=environment(token="sesame")).stdout)
            return summary["done"], summary["unchanged"], [problem["code"] for problem in summary["problems"]]

        refused = annograph(*command, env=environment())
        assert (refused.returncode, "answered 401" in refused.stderr) == (2, True)
        assert load() == (3, 0, ["malformed-xml"])
        assert server.rows('ASK { GRAPH <urn:x:harbour> { [] nif:anchorOf "because" } }')
        (folder / "doc001.ptb").write_text(tree(7))
        assert load() == (0, 2, ["malformed-xml", "conflict"])
        assert load("--replace") == (1, 2, ["malformed-xml"])
        assert server.rows('SELECT ?f { [] ag:label "NN" ; ag:form ?f } ORDER BY ?f') == [
            ("buoy0",),
            ("buoy7",),
        ]
    stopped = annograph(*command)
    assert (stopped.returncode, "cannot reach the service" in stopped.stderr) == (2, True)
